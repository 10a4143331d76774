# shellcheck shell=bash
# Runs one job beside the script, and keeps its output until the script asks for it.

# start_in_background COMMAND...
start_in_background() {
  background_log=$(mktemp)
  # Job control gives it a process group, so that its children can be stopped with it.
  set -m
  "$@" </dev/null >"$background_log" 2>&1 &
  background_job=$!
  set +m
  trap 'kill -- "-$background_job" 2>/dev/null || true; rm -f "$background_log"' EXIT
}

# Waits for the job, shows its output and returns its status.
finish_background() {
  local status=0
  wait "$background_job" || status=$?
  trap - EXIT
  cat "$background_log"
  rm -f "$background_log"
  return "$status"
}
