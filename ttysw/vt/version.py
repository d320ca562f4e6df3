"""The version that XTVERSION reports. A test holds it equal to the programs', which we may not import."""

VERSION = "1.1.0"
