#!/bin/sh
# Runs the jar that stands beside this file. The path is resolved first, so that a new release that
# is switched in meanwhile changes nothing for this run.
jar=${SIDESTEP_JAR:-$(dirname "$(readlink -f "$0")")/sidestep.jar}
java=${JAVA_HOME:+$JAVA_HOME/bin/}java

# Java starts sooner from an archive of classes that it has parsed and verified before. An archive fits
# one jar and one Java, so it is named after both, and a stale one is never opened.
key=$(stat -Lc '%i %s %Y' "$jar" "$(command -v "$java")" 2>/dev/null | cksum)
archive=${jar%.jar}-${key%% *}.jsa

# The archive appears in one rename. An empty one says that this Java cannot make it.
archive_classes() {
  [ ! -e "$archive" ] || return
  exec 9<"$jar"
  flock -n 9 || return
  work=${jar%.jar}.archiving
  rm -rf "$work" "${jar%.jar}"-*.jsa
  mkdir "$work" || return
  trap 'rm -rf "$work"' EXIT
  trap 'exit 130' HUP INT TERM
  [ ! -t 3 ] || echo "sidestep: archiving classes, once, so that it starts sooner..." >&3
  "$java" -XX:+UseSerialGC -XX:TieredStopAtLevel=1 -XX:DumpLoadedClassList="$work/classes" \
    -Duser.home="$work" -Djava.io.tmpdir="$work" -Djna.tmpdir="$work" \
    -cp "$jar" sidestep.app.internal.command.TrainingRun "$work" &&
    "$java" -XX:+UseSerialGC -Xshare:dump -XX:SharedClassListFile="$work/classes" \
      -XX:SharedArchiveFile="$work/archive" -cp "$jar" &&
    chmod 644 "$work/archive" && sync "$work/archive" && mv -f "$work/archive" "$archive" && return
  touch "$archive"
}

if [ "${1:-}" = --archive-classes ]; then
  archive_classes 3>&2 </dev/null >/dev/null 2>&1
  exit 0
fi

set -- -jar "$jar" "$@"
# shellcheck disable=SC2086 # SIDESTEP_JAVA_OPTS is a list of words
set -- ${SIDESTEP_JAVA_OPTS:-} "$@"
[ ! -s "$archive" ] || set -- -XX:SharedArchiveFile="$archive" '-Xlog:cds*=off' "$@"

# The serial collector has no threads to compete with the control thread, and in this young generation
# a Roomba runs for ten minutes without a collection.
exec "$java" -XX:+UseSerialGC -Xms64m -Xmn40m "$@"
