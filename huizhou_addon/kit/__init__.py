"""The kit: small repeated parts, modelled once and instanced by every building."""
