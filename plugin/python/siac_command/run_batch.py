"""What pvbatch runs, on every rank: run_batch.py JOB.json."""
import sys
from pathlib import Path

if __name__ == "__main__":
    sys.path.insert(0, str(Path(__file__).resolve().parents[1]))
    sys.dont_write_bytecode = True
    from siac_command.batch.jobs import run_job
    run_job(Path(sys.argv[1]))
