"""What every part of the add-on uses: tags, records, translation, and the differences between versions."""
