"""`make bench`. Speed and memory targets live here, never in the tests."""
