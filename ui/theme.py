"""Colours and type. Widgets that paint themselves read `look`; the rest take the style sheet."""

from functools import cache

from PySide6.QtGui import QColor, QFont, QFontDatabase, QFontMetrics, QPalette
from PySide6.QtWidgets import QApplication

from app.notices import Tone
from resources import FOLDER

THEMES = ("daylight", "dark", "night")
_COLOURS = {
    "page": ("#edf0f3", "#11161c", "#000000"),
    "card": ("#ffffff", "#1b222b", "#0d0000"),
    "rule": ("#d3dae1", "#36414d", "#4a0d0d"),
    "text": ("#14202b", "#e6ecf2", "#ff5747"),
    "faint": ("#566573", "#9aa9b8", "#de4438"),
    "accent": ("#0f5bb5", "#6fb1ff", "#ff6a55"),
    "accent_tint": ("#e1ecfb", "#1d3553", "#380806"),
    "good": ("#0a6b32", "#6fdc96", "#ff6a55"),
    "good_tint": ("#dff5e6", "#173626", "#2b0503"),
    "wait": ("#8a4d00", "#f2bd5e", "#e8452f"),
    "wait_tint": ("#fdf0d8", "#3b2e14", "#1f0402"),
    "bad": ("#b3201a", "#ff8f87", "#ff8a75"),
    "bad_tint": ("#fbe6e4", "#43201f", "#520c08"),
    "sea": ("#dfeaf5", "#141e2b", "#050000"),
    "land": ("#fbfaf4", "#27303a", "#1c0302"),
}
_SANS = "Hilltop Sans"
MONO = ["Hilltop Mono", "DejaVu Sans Mono", "Cascadia Mono", "Consolas", "Menlo", "monospace"]

_SHEET = """
QMainWindow, QDialog {{ background: {page}; }}
QMainWindow::separator {{ width: 8px; height: 8px; background: transparent; }}
#topbar {{ background: {card}; border-bottom: 1px solid {rule}; }}
/* Alt is the ladder's key too: a stray tap must not send the next callsign to the menus. */
QMenuBar {{ background: transparent; menubar-altkey-navigation: 0; }}
QMenuBar::item {{ padding: 6px 11px; background: transparent; }}
QMenuBar::item:selected {{ background: {accent_tint}; border-radius: 4px; }}
#card, #card-top, #card-body {{ background: {card}; border: 1px solid {rule}; }}
#card {{ border-radius: 6px; }}
#card-top {{ border-bottom: none; border-top-left-radius: 6px; border-top-right-radius: 6px; }}
#card-body {{ border-top: none; border-bottom-left-radius: 6px; border-bottom-right-radius: 6px; }}
QLineEdit, QPlainTextEdit {{ background: {card}; border: 1px solid {rule}; border-radius: 5px;
    padding: 3px 6px; }}
QLineEdit:focus, QPlainTextEdit:focus {{ border: 2px solid {accent}; padding: 2px 5px; }}
QComboBox:focus:!on {{ background-color: {accent_tint}; color: {text}; font-weight: bold; }}
QLineEdit:disabled {{ background: {page}; }}
/* These two paint their own frames. */
QLineEdit#large, QLineEdit#send {{ background: transparent; border: none; border-radius: 0; }}
QLineEdit#large {{ padding: 7px 10px; }}
QLineEdit#send {{ padding: 7px 2px; color: {accent}; }}
QTableView {{ border: none; background: {card}; }}
QHeaderView {{ background: {card}; }}
QHeaderView::section {{ background: {card}; color: {faint}; border: none; border-bottom: 1px solid {rule};
    padding: 3px 6px; font-size: {small}px; font-weight: bold; }}
QMainWindow > QTabBar {{ qproperty-drawBase: 0; font-size: {small}px; }}
QMainWindow > QTabBar::tab {{ color: {faint}; padding: 2px 10px; margin: 2px 2px 0 0; border-radius: 4px; }}
QMainWindow > QTabBar::tab:selected {{ color: {text}; background: {accent_tint}; }}
QScrollBar {{ background: transparent; }}
QTableView QScrollBar {{ background: {card}; }}
QScrollBar:vertical {{ width: 9px; }}
QScrollBar:horizontal {{ height: 9px; }}
QScrollBar::handle {{ background: {rule}; border-radius: 3px; margin: 1px;
    min-height: 20px; min-width: 20px; }}
QScrollBar::add-line, QScrollBar::sub-line {{ height: 0; width: 0; }}
QScrollBar::add-page, QScrollBar::sub-page {{ background: transparent; }}
QStatusBar::item {{ border: none; }}
QToolTip {{ color: {text}; background: {card}; border: 1px solid {rule}; }}
"""


_HEADING = 18


class Look:
    """The theme and text size in force."""

    def __init__(self) -> None:
        self.theme, self.percent = THEMES[0], 100
        self._paint: dict[str, QColor] = {}

    def apply(self, theme: str, percent: int) -> None:
        self.theme, self.percent = theme if theme in THEMES else THEMES[0], min(250, max(70, percent))
        names = {name: colours[THEMES.index(self.theme)] for name, colours in _COLOURS.items()}
        self._paint = {name: QColor(colour) for name, colour in names.items()}
        application = QApplication.instance()
        assert isinstance(application, QApplication)
        if application.styleSheet():  # from one sheet straight to another, Qt takes twice as long
            application.setStyleSheet("")
        application.setPalette(self._palette())
        application.setFont(self.font())
        application.setStyleSheet(_SHEET.format(**names, small=self.px(11)))

    def colour(self, name: str) -> QColor:
        return self._paint[name]

    def ink(self, tone: Tone) -> QColor:
        return self._paint["faint" if tone == "plain" else tone]

    def tint(self, tone: Tone) -> QColor:
        return self._paint["page" if tone == "plain" else f"{tone}_tint"]

    def px(self, size: float) -> int:
        return round(size * self.percent / 100)

    def _type_px(self, size: int) -> int:
        """Type that is large already grows by no more than a heading does, or it would not fit."""
        return (
            min(self.px(size), size + self.px(_HEADING) - _HEADING) if self.percent > 100 else self.px(size)
        )

    def font(self, size: int = 13, *, bold: bool = False, mono: bool = False) -> QFont:
        return _font(self._type_px(size), bold, mono)

    def metrics(self, size: int = 13, *, bold: bool = False, mono: bool = False) -> QFontMetrics:
        return _metrics(self._type_px(size), bold, mono)

    def _palette(self) -> QPalette:
        role, palette = QPalette.ColorRole, QPalette(self.colour("card"), self.colour("page"))
        for name, roles in {
            "text": (role.WindowText, role.Text, role.ButtonText, role.ToolTipText),
            "card": (role.Base, role.ToolTipBase, role.HighlightedText),
            "page": (role.AlternateBase,),
            "faint": (role.PlaceholderText,),
            "accent": (role.Highlight, role.Link, role.Accent),
        }.items():
            for each in roles:
                palette.setColor(each, self.colour(name))
        for each in (role.WindowText, role.Text, role.ButtonText):
            palette.setColor(QPalette.ColorGroup.Disabled, each, self.colour("faint"))
        return palette


@cache
def _load_typefaces() -> None:
    for path in sorted((FOLDER / "fonts").glob("*.ttf")):
        QFontDatabase.addApplicationFont(str(path))


@cache
def _font(pixels: int, bold: bool, mono: bool) -> QFont:
    _load_typefaces()
    font = QFont()
    font.setFamilies(MONO if mono else [_SANS])
    if mono:
        font.setStyleHint(QFont.StyleHint.Monospace)
    font.setPixelSize(pixels)
    font.setBold(bold)
    return font


@cache
def _metrics(pixels: int, bold: bool, mono: bool) -> QFontMetrics:
    return QFontMetrics(_font(pixels, bold, mono))


look = Look()
