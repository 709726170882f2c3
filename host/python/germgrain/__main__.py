"""`python -m germgrain` is the command."""

from _germgrain_command import main

main()
