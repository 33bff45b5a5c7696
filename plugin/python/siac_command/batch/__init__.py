"""The part of the command that runs inside pvbatch."""
