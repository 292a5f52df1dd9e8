"""`python -m huizhou_addon` is the `huizhou` command."""

from .cli import run

if __name__ == "__main__":
    run()
