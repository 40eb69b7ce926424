import os

# The window's tests need no display, and must not take over the keyboard of one that is there.
os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
