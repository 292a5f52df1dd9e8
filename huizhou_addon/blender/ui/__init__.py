"""Panels, menus, gizmos and overlays."""
