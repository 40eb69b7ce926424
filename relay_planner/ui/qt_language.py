"""Makes Qt's own buttons, dialogs, numbers and dates follow the program's language."""

from PySide6.QtCore import QCoreApplication, QLibraryInfo, QLocale, QTranslator

from relay_planner.language import ENGLISH, language

#: Britain's English has the day before the month and 24 hours, as the program's own texts do.
_LOCALES = {ENGLISH: "en_GB"}
_NAME = "qt_texts"


def apply_language_to_qt() -> None:
    """Widgets that already exist keep their locale."""
    app, code = QCoreApplication.instance(), language()
    assert app is not None
    QLocale.setDefault(QLocale(_LOCALES.get(code, code)))
    translator = app.findChild(QTranslator, _NAME) or QTranslator(app)
    translator.setObjectName(_NAME)
    app.removeTranslator(translator)
    folder = QLibraryInfo.path(QLibraryInfo.LibraryPath.TranslationsPath)
    if code != ENGLISH and translator.load(f"qtbase_{code}", folder):
        app.installTranslator(translator)
