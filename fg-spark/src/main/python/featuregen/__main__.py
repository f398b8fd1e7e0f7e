"""Runs the command as ``python -m featuregen``."""

from featuregen._command import main

main("python -m featuregen")
