"""The File menu: opening, saving, importing and exporting."""
