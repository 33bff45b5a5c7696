"""The `siac` command. It is not an interface for scripts: those import siac.

main.py checks the arguments and starts pvbatch on batch/, handing it a job as JSON. Only batch/
imports ParaView.
"""
