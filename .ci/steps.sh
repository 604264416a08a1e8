# Runs checks two at a time. Many of them wait for a server or the registry, which would leave a core idle.

# Runs a command, and prints its output in one piece when it has ended.
step() {
  local start=$SECONDS status=0 output
  output=$(NO_COLOR=1 "$@" 2>&1) || status=$?
  printf '\n=== %s (Node %s, %s s, exit %s)\n%s\n' "$*" "$(node -v)" $((SECONDS - start)) $status "$output"
  return $status
}

# Runs functions at once. If one fails the others still finish, so that they stop their servers and remove their files.
side_by_side() {
  local name pid pids=() status=0
  for name; do
    "$name" &
    pids+=($!)
  done
  for pid in "${pids[@]}"; do wait "$pid" || status=1; done
  return $status
}
