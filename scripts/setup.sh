# Shared by the other scripts: finds what is missing, and installs it.
# shellcheck shell=bash

cd "$(dirname "${BASH_SOURCE[0]}")/.." || exit 1
# shellcheck disable=SC2034 # used by the scripts that source this one
full_tags=portaudio,amrwb

# Each row is a use, a command that succeeds when the thing is there, and its package for apt, dnf, pacman and brew.
needs() {
  cat <<'ROWS'
build|command -v cc|gcc|gcc|gcc|
build|command -v pkg-config|pkg-config|pkgconf-pkg-config|pkgconf|pkgconf
build|pkg-config --exists portaudio-2.0|portaudio19-dev|portaudio-devel|portaudio|portaudio
build|pkg-config --exists alsa|libasound2-dev|alsa-lib-devel|alsa-lib|
build|pkg-config --exists vo-amrwbenc|libvo-amrwbenc-dev|vo-amrwbenc-devel|vo-amrwbenc|
build|pkg-config --exists opencore-amrwb|libopencore-amrwb-dev|opencore-amr-devel|opencore-amr|opencore-amr
build|has_alsa_pulse|libasound2-plugins|alsa-plugins-pulseaudio|alsa-plugins|
build|command -v flite|flite|flite|flite|
test|command -v pulseaudio|pulseaudio|pulseaudio|pulseaudio|
test|command -v parec|pulseaudio-utils|pulseaudio-utils|libpulse|
test|command -v tshark|tshark|wireshark-cli|wireshark-cli|wireshark
test|command -v sox|sox|sox|sox|sox
test|command -v lame|lame|lame|lame|lame
test|command -v ffmpeg|ffmpeg|ffmpeg-free|ffmpeg|ffmpeg
package|command -v dpkg-shlibdeps|dpkg-dev|||
package|command -v zip|zip|zip|zip|
ROWS
}

has_alsa_pulse() { compgen -G '/usr/lib*/alsa-lib/*pcm_pulse.so' || compgen -G '/usr/lib/*/alsa-lib/*pcm_pulse.so'; }

# install_needs USE... installs what those uses lack. It fails if it cannot, or may not.
install_needs() {
  local column command manager use check apt dnf pacman brew missing=()
  for manager in apt-get dnf pacman brew ""; do command -v "$manager" >/dev/null && break; done
  while IFS='|' read -r use check apt dnf pacman brew; do
    case $manager in dnf) column=$dnf ;; pacman) column=$pacman ;; brew) column=$brew ;; *) column=$apt ;; esac
    if [[ " $* " == *" $use "* && -n $column ]] && ! $check >/dev/null 2>&1; then missing+=("$column"); fi
  done < <(needs)
  [[ ${#missing[@]} -gt 0 ]] || return 0

  echo "These packages are missing: ${missing[*]}" >&2
  case $manager in
    apt-get) command="apt-get update -qq; DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends" ;;
    dnf) command="dnf install -y --skip-broken" ;;
    pacman) command="pacman -S --needed --noconfirm" ;;
    brew) command="brew install" ;;
    *) echo "There is no apt, dnf, pacman or brew to install them with." >&2; return 1 ;;
  esac
  command+=" ${missing[*]}"
  if [[ $manager == brew || $(id -u) == 0 ]]; then
    echo "Installing them: $command" >&2
    sh -c "$command" >&2
  elif [[ -t 0 ]] && command -v sudo >/dev/null && read -rp "Install them with sudo? [y/N] " && [[ $REPLY == [yY]* ]]; then
    sudo sh -c "$command" >&2
  else
    echo "To install them yourself: sudo sh -c '$command'" >&2
    return 1
  fi
}

# available_tags prints the build tags whose libraries this machine has.
available_tags() {
  local found=()
  if command -v cc >/dev/null && command -v pkg-config >/dev/null; then
    if pkg-config --exists portaudio-2.0 && { [[ $(uname) != Linux ]] || pkg-config --exists alsa; }; then found+=(portaudio); fi
    if pkg-config --exists vo-amrwbenc opencore-amrwb; then found+=(amrwb); fi
  fi
  (IFS=,; echo "${found[*]-}")
}

# set_up_recogniser PROGRAM installs the speech recogniser if it is missing. After a failure it waits a day before it
# tries again, so that a computer with no network starts at once.
set_up_recogniser() {
  local failed=$1.no-recogniser
  if [[ ${PTT_TUI_RECOGNISER-} == none ]] || "$1" speech status --quick >/dev/null 2>&1; then return 0; fi
  if [[ -z $(find "$failed" -mmin -1440 2>/dev/null) ]]; then
    echo "Setting up the speech recogniser, which judges the words of messages." >&2
    touch "$failed"
    if "$1" speech install >&2; then
      rm -f "$failed"
      return 0
    fi
  fi
  echo "Going on without the speech recogniser. To try again: scripts/run speech install" >&2
}

command -v go >/dev/null || { echo "Go 1.26 or later is needed: https://go.dev/dl/" >&2; exit 1; }
