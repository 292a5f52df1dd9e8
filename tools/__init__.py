"""Build, packaging and picture-making scripts. None of this ships in the add-on."""
