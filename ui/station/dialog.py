"""The one form for the whole station: its profiles, and a page for each device."""

from collections.abc import Callable, Iterator, Sequence
from functools import reduce

from PySide6.QtCore import Qt, QTimer, qVersion
from PySide6.QtWidgets import QApplication, QLineEdit, QTabWidget, QWidget

from app.settings.station import MOST_RADIOS, Profile
from app.station import table
from app.station.profile_editor import Draft
from app.station.service import NetworkService
from app.station.station import StationSession
from app.station.status import Status
from app.station.voice import Voice
from resources.words import Trouble, tr
from rigctl.catalogue import HamlibMissing, Model, Port, list_ports
from rules import bands
from ui import macos_keys
from ui.background import Background
from ui.dialogs.form import Form, chooser, labelled, offer
from ui.station.bands_page import BandsPage
from ui.station.device_pages import RadioPage, page_for
from ui.station.page import ModelChooser, Page, PortChooser, scrolling
from ui.station.voice_page import VoicePage
from ui.theme import look
from ui.widgets import paragraph, row

PORTS_EVERY_MS = 2000  # a cable that is plugged in while the form is open turns up in the lists

_Source = Callable[[], Sequence[Model]]


class StationDialog(Form):
    def __init__(self, parent: QWidget, desk: StationSession, *, built: bool = True) -> None:
        """Unless it is to be `built` now, it cannot be opened until `building` has run out."""
        super().__init__(parent, tr("Station set-up"), tr("Save"))
        self.building = self._build(desk)
        for _ in self.building if built else ():
            pass

    def _build(self, desk: StationSession) -> Iterator[None]:
        self._desk, self._station = desk, desk.station
        self._draft = Draft(
            desk.station.settings, desk.station.profile.radios.get(1), desk.station.cwdaemon_for_this_run
        )
        self._radios: list[RadioPage] = []
        for number in range(1, MOST_RADIOS + 1):
            self._radios.append(RadioPage(number))
            yield
        self._bands = BandsPage(desk.logbook.event.rules.band_choices if desk.has_log else tuple(bands.BANDS))
        self._pages: list[Page] = []
        self.tabs = QTabWidget(self)
        self.tabs.setAccessibleName(tr("Devices"))
        self.services = QTabWidget()  # within the last tab
        self.services.setAccessibleName(tr("Network services"))
        yield from self._add_pages()
        self.state = paragraph()
        self.state.setAccessibleName(tr("State"))
        self.state.setMinimumHeight(look.px(36))
        self._test = self.add_button(tr("&Test"), self._try_page)
        self._more = self.add_button(tr("&Add a radio"), self._add_radio)
        self.add_button(tr("&Copy a report"), self._write_report)
        self._profiles, self._name = chooser({}), QLineEdit()
        self._name.setMaxLength(40)
        heading = row(
            *labelled(tr("&Profile"), self._profiles),
            *labelled(tr("&Name"), self._name),
            self.button(tr("Add a c&opy"), self._copy),
            self.button(tr("&Delete"), self._delete),
        )
        self._profiles.setMinimumWidth(look.px(130))
        self.set_body(heading, self.tabs, self.state, width=700, height=580)
        self._profiles.activated.connect(lambda: self.attempt(self._switch))
        self.tabs.currentChanged.connect(self._show_state)
        self.services.currentChanged.connect(self._show_state)
        yield
        self._load()
        self._watch(desk)
        self.setAttribute(Qt.WidgetAttribute.WA_KeyboardFocusChange)  # or the focus is not drawn until Tab
        self._radios[0].model.setFocus()

    def _add_pages(self) -> Iterator[None]:
        services = [kind for kind in table.DEVICES if issubclass(kind, NetworkService)]
        for radio in self._radios:
            self._add_page(self.tabs, radio, tr("Radio &{number}", number=radio.number))
            yield
        self._add_page(self.tabs, self._bands, tr("&Bands"))
        for kind in table.DEVICES:
            if kind not in services:
                yield
                page = VoicePage(self._desk.post) if kind is Voice else page_for(kind)
                self._add_page(self.tabs, page, kind.page().title)
        if services:
            self.tabs.addTab(self.services, tr("N&etwork"))
        for service in services:
            yield
            self._add_page(self.services, page_for(service), service.page().title)

    def _add_page(self, tabs: QTabWidget, page: Page, title: str) -> None:
        self._pages.append(page)
        tabs.addTab(area := scrolling(), title)
        area.setWidget(page)  # only now, since Qt styles a page afresh each time that it gets a new parent
        page.edited.connect(self._edited)

    def show_network(self) -> None:
        self.tabs.setCurrentWidget(self.services)
        (self.services.currentWidget().findChild(QLineEdit) or self.services).setFocus()

    def _watch(self, desk: StationSession) -> None:
        station = self._station
        self._signals = [station.changed, *(device.slot.changed for device in station.devices)]
        for signal in self._signals:
            signal.connect(self._show_state)
        self._model_job, self._port_job = Background(desk.post, self.say), Background(desk.post, self.say)
        self._report_job = Background(desk.post, self.say)
        for job in (self._model_job, self._port_job, self._report_job):
            job.setParent(self)
            job.setFixedSize(0, 0)  # there is no progress to show
        sources = list(dict.fromkeys(box.source for box in self.findChildren(ModelChooser)))
        self._model_job.run(lambda _: _models(sources), self._list_models)
        self._port_timer = QTimer(self, interval=PORTS_EVERY_MS)
        self._port_timer.timeout.connect(self._look_for_ports)
        self._port_timer.start()
        self._look_for_ports()

    def done(self, result: int) -> None:
        signals, self._signals = self._signals, []
        for signal in signals:
            signal.disconnect(self._show_state)
        self._port_timer.stop()
        if signals:
            self._station.end_trial()
        super().done(result)

    # Lists that take a while

    def _list_models(self, found: tuple[dict[_Source, Sequence[Model]], str]) -> None:
        models, trouble = found
        for box in self.findChildren(ModelChooser):
            box.list_models(models.get(box.source, ()))
        if trouble:
            self.say(trouble, "wait")

    def _look_for_ports(self) -> None:
        if not self._port_job.progress:
            self._port_job.run(lambda _: list_ports(), self._list_ports)

    def _list_ports(self, ports: list[Port]) -> None:
        for box in self.findChildren(PortChooser):
            box.list_ports(ports)

    # Profiles

    def _load(self) -> None:
        draft = self._draft
        offer(self._profiles, {name: name for name in draft.profiles}, draft.name)
        self._name.setText(draft.name)
        for page in self._pages:
            page.load(draft.profile)
            page.react()
        for place, radio in enumerate(self._radios):
            self.tabs.setTabVisible(place, place == 0 or radio.number in draft.profile.radios)
        self._offer_radios()
        self._edited()

    def _keep(self) -> None:
        start = Profile(devices=self._draft.profile.devices)  # keeps any that only a later Hilltop knows
        profile = reduce(lambda profile, page: page.applied_to(profile), self._pages, start)
        self._draft.keep(self._name.text(), profile)

    def _switch(self) -> None:
        wanted, draft = self._profiles.currentData(), self._draft
        self._profiles.setCurrentIndex(self._profiles.findData(draft.name))  # in case `_keep` refuses it
        if wanted != draft.name:
            self._keep()
            draft.name = wanted
            self._load()

    def _copy(self) -> None:
        self._keep()
        self._draft.copy()
        self._load()
        self._name.setFocus()
        self._name.selectAll()

    def _delete(self) -> None:
        self._draft.delete()
        self._load()

    def submit(self) -> None:
        self._keep()
        self._station.save_profiles(self._draft.profiles, self._draft.name)
        self.accept()

    # Devices

    def _add_radio(self) -> None:
        place = next(place for place in range(MOST_RADIOS) if not self.tabs.isTabVisible(place))
        self.tabs.setTabVisible(place, True)
        self.tabs.setCurrentIndex(place)
        self._radios[place].model.setFocus()
        self._offer_radios()

    def _offer_radios(self) -> None:
        shown = [page.number for place, page in enumerate(self._radios) if self.tabs.isTabVisible(place)]
        self._bands.offer_radios(shown)
        self._more.setEnabled(len(shown) < MOST_RADIOS)

    @property
    def _page(self) -> Page:
        within = self.services.currentIndex() if self.tabs.currentWidget() is self.services else 0
        return self._pages[self.tabs.currentIndex() + within]

    def _on_trial(self) -> Profile:
        """The profile in use, with this page as it is shown."""
        return self._draft.as_run(self._page.applied_to(self._station.profile))

    def _try_page(self) -> None:
        self.say("")
        self._station.use(self._on_trial(), retry=True)
        self._show_state()

    def _edited(self) -> None:
        self.say("")
        self._show_state()

    def _show_state(self) -> None:
        station, state = self._station, self._page.status(self._station)
        self._test.setEnabled(state is not None)
        if state and self._on_trial() != station.profile:
            plain, with_key = tr("Not tried yet: press Test."), tr("Not tried yet: press Test (Alt+T).")
            state = Status(
                "plain", "", plain if macos_keys.ON_MACOS else with_key
            )  # its buttons have no keys
        tone, _, words = state or Status("plain", "", "")
        if state and self._page.applied_to(trial := self._on_trial()) != trial:
            words += "\n" + tr(
                "It was given on the command line, and is used for this run unless you choose another here."
            )
        text = {"good": "✓ ", "bad": "✕ ", "wait": "! "}.get(tone, "") + words
        if text != self.state.text():
            self.state.setText(text)
            self.state.setStyleSheet(f"color: {look.ink(tone).name()}")

    # The report

    def _write_report(self) -> None:
        from app.station.report import prepare_report

        write = prepare_report(self._desk, qVersion())
        self.say(tr("Writing the report…"), "plain")
        self._report_job.run(lambda _: write(), self._copy_report)

    def _copy_report(self, report: str) -> None:
        QApplication.clipboard().setText(report)
        self.say(
            tr("The report is copied, without callsigns, places or names. Paste it into your message."),
            "good",
        )


def _models(sources: list[_Source]) -> tuple[dict[_Source, Sequence[Model]], str]:
    """The lists that could be read, and why the first of the others could not."""
    models, troubles = {}, []
    for source in sources:
        try:
            models[source] = source()
        except (HamlibMissing, Trouble) as trouble:
            troubles.append(str(trouble))
    return models, troubles[0] if troubles else ""
