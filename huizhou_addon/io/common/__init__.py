"""What all formats share: safe writing, encodings, XML, tables and coordinates."""
