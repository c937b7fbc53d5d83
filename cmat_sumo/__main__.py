"""`python -m cmat_sumo`."""

from cmat_sumo.cli import main

if __name__ == "__main__":
    main()
