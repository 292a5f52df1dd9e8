"""The built-in templates. Each turns parameters into the units of one kind of building."""
