"""The package's exception."""


class FgError(Exception):
    """A mistake in the config, the options, the data or the set-up."""

    __module__ = "featuregen"
