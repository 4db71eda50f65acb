#!/bin/sh
# Runs the jar that stands beside this file. The path is resolved first, so that a new release that
# is switched in meanwhile changes nothing for this run.
jar=${SIDESTEP_JAR:-$(dirname "$(readlink -f "$0")")/sidestep.jar}

# The serial collector has no threads to compete with the control thread, and in this young generation
# a Roomba runs for ten minutes without a collection.
# shellcheck disable=SC2086 # SIDESTEP_JAVA_OPTS is a list of words
exec "${JAVA_HOME:+$JAVA_HOME/bin/}java" -XX:+UseSerialGC -Xms64m -Xmn40m ${SIDESTEP_JAVA_OPTS:-} -jar "$jar" "$@"
