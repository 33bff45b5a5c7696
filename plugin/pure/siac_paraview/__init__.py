"""The parts of the plugin SIACPython.py. Nothing here is for scripts to import."""
