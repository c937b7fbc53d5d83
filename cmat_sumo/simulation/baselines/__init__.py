"""The signal controls that signal-free control is compared with."""
