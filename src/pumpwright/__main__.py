"""`python -m pumpwright`"""

from pumpwright.app.cli.program import main

if __name__ == "__main__":
    main()
