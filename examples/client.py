"""Predicts CIF files through a running service: python client.py ADDRESS FILE...

The token is in LATTICEWORK_TOKEN. For a pymatgen structure, send structure.to_json().encode().
"""

import json
import os
import sys
import time
from pathlib import Path
from urllib.error import HTTPError
from urllib.request import Request, urlopen


def call(url: str, body: bytes | None = None) -> dict:
    headers = {"Authorization": f"Bearer {os.environ['LATTICEWORK_TOKEN']}"}
    while True:
        try:
            with urlopen(Request(url, body, headers)) as reply:
                return json.load(reply)
        except HTTPError as refusal:
            if refusal.code != 429:
                sys.exit(json.load(refusal)["error"])
            time.sleep(float(refusal.headers["Retry-After"]))


def main(address: str, *files: str) -> None:
    url = f"{address}/api/v1/predictions"
    # All are sent before any is waited for, so that they are predicted together.
    jobs = [call(url, Path(file).read_bytes()) for file in files]
    for file, job in zip(files, jobs):
        while job["status"] in ("queued", "running"):
            time.sleep(0.1)
            job = call(f"{url}/{job['id']}")
        for result in job.get("results", [job]):
            print(json.dumps({"file": file, **result}))


if __name__ == "__main__":
    main(*sys.argv[1:])
