# Installs the programs that the checks need and npm does not have, or says what to install.

programs=${XDG_CACHE_HOME:-$HOME/.cache}/nestjs-rulebase

# Prints the bin folder of a conda-forge package, which it installs the first time.
bin_of() {
  local prefix=$programs/${1//=/-}
  if [[ ! -f $prefix/installed ]]; then
    if ! command -v micromamba >/dev/null; then
      echo "Install micromamba, so that this script can get $1 from conda-forge." >&2
      return 1
    fi
    rm -rf "$prefix"
    micromamba create --yes --quiet --prefix "$prefix" --override-channels --channel conda-forge "$1" >&2 || return 1
    touch "$prefix/installed"
  fi
  echo "$prefix/bin"
}

# Prints the folder of a program: the one on the PATH, or else the one from its conda-forge package.
bin_with() {
  if command -v "$1" >/dev/null; then dirname "$(command -v "$1")"; else bin_of "$2"; fi
}

need_chromium() {
  if [[ -n ${CHROMIUM:-} ]] || command -v chromium >/dev/null; then return; fi
  if [[ $EUID != 0 ]] || ! command -v apt-get >/dev/null; then
    echo 'Install Chromium, and put it on the PATH as `chromium`.' >&2
    return 1
  fi
  step apt-get update -qq
  step apt-get install -y -qq chromium
}

# Usage: need_server NAME HOST PORT
need_server() {
  # A host that starts with a slash is the folder of a Unix socket.
  if [[ $2 == /* ]] || (: <"/dev/tcp/$2/$3") 2>/dev/null; then return; fi
  echo "Install and start $1: nothing listens on $2:$3. CONTRIBUTING.md has the settings." >&2
  return 1
}
