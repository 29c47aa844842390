"""`python -m exactlp`."""

from .cli import entry

if __name__ == "__main__":
    entry()
