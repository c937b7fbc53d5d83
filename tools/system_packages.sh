#!/bin/sh
# Installs what pip cannot: Python's venv module and the libraries that SUMO's wheels link, even
# headless. Where it may not install them, it prints the command.
# Usage: system_packages.sh [PYTHON [PROGRAM...]], each PROGRAM from the package of its name.
set -eu

python=${1:-python3}
[ $# -eq 0 ] || shift
missing=""

if ! command -v "$python" >/dev/null; then
    missing=" python3 python3-venv"
elif ! "$python" -c 'import sys; sys.exit(sys.version_info < (3, 11))'; then
    echo "Python 3.11 or later is needed. Name one, as in: make demo PYTHON=python3.12" >&2
    exit 1
elif ! "$python" -c 'import ensurepip' 2>/dev/null; then
    missing=" $("$python" -c 'import sys; print("python3.%d-venv" % sys.version_info[1])')"
fi

if [ "$(uname)" = Linux ]; then
    for pair in libGL.so.1:libgl1 libX11.so.6:libx11-6 libXext.so.6:libxext6 \
        libXrender.so.1:libxrender1 libatomic.so.1:libatomic1 libexpat.so.1:libexpat1; do
        "$python" -c 'import ctypes, sys; ctypes.CDLL(sys.argv[1])' "${pair%:*}" 2>/dev/null ||
            missing="$missing ${pair#*:}"
    done
fi

for program in "$@"; do
    # Package names are in lower case: Xvfb comes with xvfb.
    command -v "$program" >/dev/null || missing="$missing $(echo "$program" | tr A-Z a-z)"
done

[ -n "$missing" ] || exit 0

as_root=""
[ "$(id -u)" -eq 0 ] || as_root="sudo -n"
if command -v apt-get >/dev/null && $as_root true 2>/dev/null; then
    echo "Installing system packages:$missing"
    # A source of the user's that is out of order need not stop the install.
    $as_root apt-get update -qq || true
    $as_root env DEBIAN_FRONTEND=noninteractive \
        apt-get install -qq --yes --no-install-recommends $missing && exit 0
fi

cat >&2 <<END
Some system packages are missing. Install them, then try again. On Debian or Ubuntu:
  sudo apt-get update && sudo apt-get install$missing
END
exit 1
