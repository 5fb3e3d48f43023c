"""The whole station, as the rest of Hilltop sees it."""

import dataclasses
from collections.abc import Sequence
from typing import TypeVar

from msgspec.structs import replace

from app.entry.session import EntrySession
from app.settings.station import Profile
from app.signal import Signal, run_each
from app.station import cw_keyers, table
from app.station.base import Device
from app.station.broadcast import Broadcast
from app.station.gps import Position
from app.station.keyer import Keyer
from app.station.radios import DEMO_RADIO
from app.station.rotator import Beam
from app.station.searching import Searching
from app.station.service import NetworkService
from app.station.tuner import Tuner, Tuning
from app.station.voice import Voice
from app.station.wsjtx import Digital
from rigctl.devices import CwdaemonSetup
from rigctl.radio import RadioSetup
from rules import bands

_CW_RIT_STEP_HZ, _RIT_STEP_HZ = 20, 50
_DeviceT = TypeVar("_DeviceT", bound=Device)


class Station:
    def __init__(self, desk: EntrySession) -> None:
        self._desk = desk
        self.settings = desk.settings.station
        self.profile = self.settings.profile  # differs from the saved one after Test in the set-up form
        self.profile_changed = Signal[[]]()
        self._stand_in: RadioSetup | None = None
        self.cwdaemon_for_this_run: CwdaemonSetup | None = None
        self.tuner = Tuner(desk)
        self.changed = self.tuner.changed
        voice = Voice(desk, self.tuner, lambda: self.keyer.slot)
        self.keyer: Keyer = Keyer(desk, self.tuner, voice)
        broadcast = Broadcast(desk, self.tuner, self.keyer)
        wired: dict[type[Device], Device] = {Voice: voice, Keyer: self.keyer, Broadcast: broadcast}
        self.devices = [wired.get(kind) or kind(desk, self.tuner) for kind in table.DEVICES]
        self.beam, self.position = self.device(Beam), self.device(Position)
        self.digital = self.device(Digital)
        self.searching = Searching(desk, self.tuner, self.keyer.run)

    def device(self, kind: type[_DeviceT]) -> _DeviceT:
        return next(device for device in self.devices if isinstance(device, kind))

    def tick(self) -> None:
        """Call this once a second."""
        run_each(*(device.tick for device in self.devices))

    # The equipment

    def start(self, radio: RadioSetup | None = None, cwdaemon: CwdaemonSetup | None = None) -> None:
        """Turn on what the settings say. The command line's radio 1 and keyer are for this run only."""
        self._stand_in, self.cwdaemon_for_this_run = radio, cwdaemon
        self.use(self._as_saved())

    def use_for_this_run(self, setups: Sequence[object]) -> None:
        """The command line's network services."""
        for setup in setups:
            for device in self.devices:
                if isinstance(device, NetworkService) and isinstance(setup, device.setup_type):
                    device.use_for_this_run(setup)

    def connect_simulated(self) -> None:
        """The demo opens none of the operator's own devices."""
        self.settings.profiles, self.settings.last_hz, self.settings.last_mode = {}, {}, {}
        self.start(DEMO_RADIO)

    def close(self) -> None:
        self.keyer.stop()
        for device in self.devices:
            if isinstance(device, NetworkService):
                device.close()
        self.use(Profile())

    def use(self, profile: Profile, *, retry: bool = False) -> None:
        """Switch to this profile without saving it. Devices whose set-up is unchanged stay connected."""
        self.profile = profile
        for device in self.devices:
            device.use(profile, retry=retry)
        self.tuner.use(profile, retry=retry)
        self.profile_changed.emit()

    def end_trial(self) -> None:
        self.use(self._as_saved())

    def save_profiles(self, profiles: dict[str, Profile], in_use: str) -> None:
        if profiles[in_use].radios.get(1) != self.settings.profile.radios.get(1):
            self._stand_in = None
        if cw_keyers.choice_in(profiles[in_use]) != cw_keyers.choice_in(self.settings.profile):
            self.cwdaemon_for_this_run = None
        self.settings.profiles, self.settings.in_use = profiles, in_use
        self._desk.save_settings()
        self.use(self._as_saved(), retry=True)

    def choose_profile(self, name: str) -> None:
        self.save_profiles(self.settings.profiles, name)

    def _as_saved(self) -> Profile:
        profile = self.settings.profile
        if self.cwdaemon_for_this_run:
            profile = cw_keyers.with_choice(profile, self.cwdaemon_for_this_run)
        if not (radio := self._stand_in):
            return profile
        if (saved := profile.radios.get(1)) and saved.model == radio.model:  # no option gives these
            radio = dataclasses.replace(
                radio, overwrite_keyer_memory=saved.overwrite_keyer_memory, handshake=saved.handshake
            )
        return replace(profile, radios=profile.radios | {1: radio})

    def bands_we_have(self, contest_bands: tuple[str, ...]) -> tuple[str, ...]:
        ours = tuple(band for band in contest_bands if self.profile.source(band).way != "none")
        return ours or contest_bands

    # On the air

    @property
    def tuning(self) -> Tuning:
        return self.tuner.tuning

    def resume(self, band: str, mode: str) -> None:
        """Go to the band and mode of a log that has just opened, unless a radio reports its own."""
        self.tuner.resume(band, mode)

    def set_band(self, band: str) -> None:
        self.keyer.stop()  # relays must not switch with power on them
        self.tuner.move(band)

    def set_frequency(self, freq_hz: int) -> None:
        self.keyer.stop()
        self.tuner.move(bands.band_of(freq_hz), freq_hz)

    def set_split(self, rx_hz: int, tx_hz: int) -> None:
        self.keyer.stop()
        self.tuner.set_split(rx_hz, tx_hz)

    def move_rit(self, steps: int) -> None:
        """Only while running. In S&P the dial itself is turned."""
        if self.keyer.running and self.tuner.radio:
            self.tuner.radio.move_rit(steps * (_CW_RIT_STEP_HZ if self.keyer.in_cw else _RIT_STEP_HZ))

    def clear_rit(self) -> None:
        for radio in self.tuner.radios.values():
            radio.clear_rit()

    def set_mode(self, mode: str) -> None:
        self.keyer.stop()
        self.tuner.set_mode(mode)


class StationSession(EntrySession):
    """What a part depends on if it needs the station too."""

    station: Station
