"""`python -m gridcommit`, which is how `serve` starts its parts."""

from gridcommit.app.cli.main import main

if __name__ == "__main__":
    main(prog_name="gridcommit")
