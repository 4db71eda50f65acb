#!/bin/sh
# Runs the jar that stands beside this file. The path is resolved first, so that a new release that
# is switched in meanwhile changes nothing for this run.
jar=${SIDESTEP_JAR:-$(dirname "$(readlink -f "$0")")/sidestep.jar}
java=${JAVA_HOME:+$JAVA_HOME/bin/}java

# Java starts sooner from an archive of classes that it has parsed and verified before. An archive fits
# one jar and one Java, so it is named after both, and a stale one is never opened.
key=$(stat -Lc '%i %s %Y' "$jar" "$(command -v "$java")" 2>/dev/null | cksum)
archive=${jar%.jar}-${key%% *}.jsa
# The dead-man process has a small one of its own, since most of an archive becomes resident.
dead_man_archive=${archive%.jsa}-dead-man.jsa

# Java crashes on an archive that has been cut short. So each is given this date, which any change undoes.
seal=1000000000
is_sealed() {
  [ "$(stat -c %Y "$1" 2>/dev/null)" = $seal ]
}
is_usable() {
  [ -s "$1" ] && is_sealed "$1"
}

# Takes a file, then a main class and its arguments. The file appears whole, in one rename.
dump() {
  file=$1
  shift
  "$java" -XX:+UseSerialGC -XX:TieredStopAtLevel=1 -XX:DumpLoadedClassList="$work/classes" \
    -Duser.home="$work" -Djava.io.tmpdir="$work" -Djna.tmpdir="$work" -cp "$jar" "$@" &&
    "$java" -XX:+UseSerialGC -Xshare:dump -XX:SharedClassListFile="$work/classes" \
      -XX:SharedArchiveFile="$work/archive" -cp "$jar" &&
    chmod 644 "$work/archive" && touch -d @$seal "$work/archive" && sync "$work/archive" &&
    mv -f "$work/archive" "$file"
}

# An empty archive says that this Java cannot make one, so that it is not tried at every launch.
archive_classes() {
  ! is_sealed "$archive" && flock -n 9 && ! is_sealed "$archive" || return
  work=${jar%.jar}.archiving
  rm -rf "$work" "${jar%.jar}"-*.jsa
  mkdir "$work" || return
  trap 'rm -rf "$work"' EXIT
  trap 'exit 130' HUP INT TERM
  [ ! -t 3 ] || echo "sidestep: archiving classes, once, so that it starts sooner..." >&3
  dump "$archive" sidestep.app.internal.command.TrainingRun "$work" || touch -d @$seal "$archive"
  dump "$dead_man_archive" sidestep.app.internal.deadman.DeadMan $$ 0 <"$work/settings"
}

if [ "${1:-}" = --archive-classes ]; then
  archive_classes 3>&2 </dev/null >/dev/null 2>&1 9<"$jar"
  exit 0
fi

# On a robot the optimising compiler waits four times as long as usual, or it would hold up the start.
# Both compilers inline little, or one compilation could take 40 MB. Some Javas lack a compiler,
# and its options with it. A Java without tiers, such as Debian's for 32-bit ARM, would interpret a method
# for 10,000 calls or more. It alone heeds CompileThreshold, which then overrides the other thresholds.
compiler=
case ${1:-} in
  run | latency) compiler="-XX:+IgnoreUnrecognizedVMOptions -XX:FreqInlineSize=60 -XX:CompileThreshold=500
    -XX:MaxInlineLevel=6 -XX:InlineSmallCode=1000 -XX:C1MaxInlineSize=6
    -XX:Tier4InvocationThreshold=20000 -XX:Tier4MinInvocationThreshold=2400
    -XX:Tier4CompileThreshold=60000 -XX:Tier4BackEdgeThreshold=160000" ;;
esac

# shellcheck disable=SC2086 # These are lists of words
set -- $compiler ${SIDESTEP_JAVA_OPTS:-} -jar "$jar" "$@"
! is_usable "$archive" || set -- -XX:SharedArchiveFile="$archive" '-Xlog:cds*=off' "$@"
! is_usable "$dead_man_archive" || set -- -Dsidestep.deadManArchive="$dead_man_archive" "$@"

# Without these, the C library keeps over 20 MB that the JIT compilers once needed.
export MALLOC_MMAP_THRESHOLD_="${MALLOC_MMAP_THRESHOLD_:-30000}" MALLOC_ARENA_MAX="${MALLOC_ARENA_MAX:-2}"

# The serial collector has no threads to compete with the control thread. Only the lidar's work and the page make
# garbage, and the survivor spaces are large enough that next to none of it reaches the old generation.
exec "$java" -XX:+UseSerialGC -Xms48m -Xmn10m -XX:SurvivorRatio=3 "$@"
