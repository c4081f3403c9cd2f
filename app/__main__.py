"""`python -m stackopt`."""

from stackopt._cli import main

if __name__ == "__main__":
    main()
