"""What the pages of the station form share."""

from abc import abstractmethod
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QAbstractButton, QComboBox, QFrame, QLineEdit, QScrollArea, QSpinBox, QWidget

from app.settings.station import Profile
from app.station.station import Station
from app.station.status import Status
from resources.words import tr
from ui.dialogs.form import add_row, chooser, form_layout, offer
from ui.searchable import SearchableChooser
from ui.widgets import column, paragraph

if TYPE_CHECKING:
    from rigctl.catalogue import Model, Port

TYPING_PAUSE_S = 2.0  # unused; kept because it was released
BAUDS = (1200, 2400, 4800, 9600, 19200, 38400, 57600, 115200)


def scrolling(widget: QWidget | None = None) -> QScrollArea:
    """Wrap a page so that it scrolls on a small screen with large text."""
    area = QScrollArea()
    if widget:
        area.setWidget(widget)
    area.setWidgetResizable(True)
    area.setFrameShape(QFrame.Shape.NoFrame)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    return area


class Page(QWidget):
    """Edits one part of a profile."""

    edited = Signal()

    def __init__(self, advice: str) -> None:
        super().__init__()
        self.form = form_layout()
        self.edited.connect(self.react)
        self.setLayout(column(paragraph(advice), self.form, "stretch", spacing=12, margins=(12, 12, 12, 8)))

    def add(self, title: str, control: QWidget) -> None:
        if isinstance(control, QAbstractButton):
            control.setAccessibleName(title)
            control.setText(title)
            control.toggled.connect(self.edited)
            self.form.addRow(control)
            return
        add_row(self.form, title, control)
        if isinstance(control, SearchableChooser):
            self.form.addRow("", control.hint)
            control.currentIndexChanged.connect(self.edited)
        elif isinstance(control, QComboBox):
            control.currentTextChanged.connect(self.edited)
        elif isinstance(control, QLineEdit | QSpinBox):
            control.textChanged.connect(self.edited)

    @abstractmethod
    def react(self) -> None:
        """Called after a load or an edit, to enable only the controls that apply."""

    @abstractmethod
    def load(self, profile: Profile) -> None: ...

    @abstractmethod
    def applied_to(self, profile: Profile) -> Profile:
        """The profile with this page's part as it is shown. Raises Trouble if that cannot be used."""

    @abstractmethod
    def status(self, station: Station) -> Status | None:
        """None for a page that has no device."""


class PortChooser(QComboBox):
    """Lists the ports by description, and takes any other port or address that is typed."""

    def __init__(self) -> None:
        super().__init__()
        self.setEditable(True)
        self.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        if line := self.lineEdit():
            line.setPlaceholderText(tr("Choose with the Down key, or type one"))

    @property
    def port(self) -> str:
        place = self.findText(self.currentText())
        return str(self.itemData(place)) if place >= 0 else self.currentText().strip()

    def show_port(self, port: str) -> None:
        self.setCurrentIndex(self.findData(port))
        if self.currentIndex() < 0:
            self.setEditText(port)

    def list_ports(self, ports: Sequence["Port"]) -> None:
        words = {
            port.lasting_name or port.device: f"{port.description} ({port.device})"
            if port.description
            else port.device
            for port in ports
        }
        if list(words) != [self.itemData(place) for place in range(self.count())]:
            chosen = self.port
            offer(self, words)
            self.show_port(chosen)


class ModelChooser(SearchableChooser):
    """Hamlib's radios or rotators, after the choices in `first`. It works before Hamlib's list arrives."""

    def __init__(self, first: dict[int, str], source: Callable[[], Sequence["Model"]] = tuple) -> None:
        """`source` lists the models. It is slow, so the station form calls it in the background."""
        super().__init__(tr("Type any part of the name to search"))
        self._first = self._names = first
        self.source = source

    @property
    def number(self) -> int:
        return int(self.currentData() or 0)

    def show_number(self, number: int) -> None:
        unlisted = {} if number in self._names else {number: tr("Hamlib's model {number}", number=number)}
        self.set_choices({str(each): name for each, name in (self._names | unlisted).items()}, str(number))

    def list_models(self, models: Sequence["Model"]) -> None:
        listed = {model.number: f"{model.maker} {model.name}" for model in models}
        self._names = self._first | listed | self._first
        self.show_number(self.number)


def baud_chooser(default: str = "") -> QComboBox:
    return chooser(({"": default} if default else {}) | {str(baud): str(baud) for baud in BAUDS})


def choose(box: QComboBox, value: object) -> None:
    """Select this value. One that is not listed, as from a settings file edited by hand, is added."""
    text = str(value or "")
    if box.findData(text) < 0:
        box.addItem(text, text)
    box.setCurrentIndex(box.findData(text))
