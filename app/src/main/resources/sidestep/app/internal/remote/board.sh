#!/bin/sh
# The board's half of `sidestep deploy`. $1 is the action and $2 the folder. File names come only in
# the archive on standard input, and never pass through a shell.
#
#   FOLDER/releases/N    a jar, its launcher and the robot's files; .previous names the one before
#   FOLDER/current       a link to one of them, replaced in a single rename
#   FOLDER/.classes      the newest jar and its archive of classes, which releases link to
set -eu
action=$1
folder=$2
kept=5
java=${JAVA_HOME:+$JAVA_HOME/bin/}java

fail() {
  echo "error=$1"
  exit 1
}

current() {
  [ ! -L "$folder/current" ] || basename "$(readlink "$folder/current")"
}

previous() {
  number=$(cat "$folder/current/.previous" 2>/dev/null) || return 0
  [ -z "$number" ] || [ ! -d "$folder/releases/$number" ] || echo "$number"
}

lock() {
  exec 9>"$folder/.lock"
  flock -w 10 9 || fail "another deploy is under way; wait for it to end"
}

switch_to() {
  ln -sfn "releases/$1" "$folder/.next"
  mv -T "$folder/.next" "$folder/current"
  sync "$folder"
  echo "release=$1"
}

survey() {
  echo "architecture=$(uname -m)"
  echo "groups=$(id -Gn)"
  echo "user=$(id -un)"
  "$java" -XshowSettings:properties -version 2>&1 | sed -n 's/^ *java.specification.version = /java=/p'
  nearest=$folder
  while [ ! -e "$nearest" ]; do nearest=$(dirname "$nearest"); done
  [ -d "$nearest" ] && [ -w "$nearest" ] && echo "writable=yes"
  df -Pk "$nearest" | { read -r _; read -r _ _ _ free _; echo "free=$free"; }
  echo "tools=$(for tool in tar sha256sum flock; do command -v $tool >/dev/null || printf '%s ' $tool; done)"
  echo "current=$(current)"
  echo "previous=$(previous)"
}

# Archiving takes a while, so releases with the same jar share the result. Java accepts an archive only
# for the very file that it was made from, so they share the jar too.
share_classes() {
  store=$(readlink -f "$folder")/.classes
  if cmp -s "$store/sidestep.jar" "$incoming/sidestep.jar"; then
    ln -f "$store/sidestep.jar" "$incoming/sidestep.jar"
  else
    rm -rf "$store" "$folder"/releases/[0-9]*/sidestep-*.jsa
    mkdir "$store" && ln "$incoming/sidestep.jar" "$store"
  fi &&
    SIDESTEP_JAR=$store/sidestep.jar nice "$incoming/sidestep" --archive-classes 9>&- &&
    ln "$store"/sidestep-*.jsa "$incoming"
}

receive() {
  mkdir -p "$folder/releases"
  lock
  incoming=$folder/releases/incoming
  rm -rf "$incoming"
  trap 'rm -rf "$incoming"' EXIT
  mkdir "$incoming"
  tar -xmof - -C "$incoming" 2>/dev/null || fail "the transfer was cut off, or the disk is full"
  (cd "$incoming" && sha256sum --strict --status -c SHA256SUMS) 2>/dev/null ||
    fail "the files did not arrive whole"
  share_classes 2>/dev/null || true
  "$incoming/sidestep" --version >/dev/null 9>&- || fail "the jar does not run there"
  before=$(current)
  echo "$before" >"$incoming/.previous"
  number=1
  for each in "$folder"/releases/[0-9]*; do
    [ ! -d "$each" ] || [ "${each##*/}" -lt "$number" ] || number=$((${each##*/} + 1))
  done
  # A power cut must not leave the link pointing at files that never reached the card.
  sync -f "$incoming"
  mv -T "$incoming" "$folder/releases/$number"
  switch_to "$number"
  for each in "$folder"/releases/[0-9]*; do
    [ "${each##*/}" -gt $((number - kept)) ] || [ "${each##*/}" = "$before" ] || rm -rf "$each"
  done
}

roll_back() {
  lock
  number=$(previous)
  [ -n "$number" ] || fail "there is no earlier release"
  switch_to "$number"
}

case $action in
  survey) survey ;;
  receive) receive ;;
  roll-back) roll_back ;;
esac
