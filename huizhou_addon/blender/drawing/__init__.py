"""The modal drawing tools."""
