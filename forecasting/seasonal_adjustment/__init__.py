"""The one seasonal adjustment, which every page and export uses, and the trend's direction."""
