# Sourced by the other scripts: enters the checkout and its .venv, making that if need be.
cd "$(dirname "$0")/.."
if [ ! -x .venv/bin/pip ]; then
    python3 -m venv --clear .venv 2>/dev/null >&2 || {
        # Debian and Ubuntu ship Python without ensurepip, but the system's pip can fill a venv.
        python3 -m venv --clear --without-pip .venv &&
            python3 -m pip --python .venv/bin/python install --quiet pip
    } || {
        echo "Could not make a virtual environment: install python3-venv, then run this again." >&2
        exit 1
    }
fi
PATH="$PWD/.venv/bin:$PATH"
export PATH
export PIP_QUIET=1 PIP_DISABLE_PIP_VERSION_CHECK=1
