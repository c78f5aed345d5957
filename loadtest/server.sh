# shellcheck shell=bash
# Starts and stops a server of the load tests' own, on a free loopback port. Sourced by the scripts beside it.

server_pid=

# Runs $WAYMEET_BIN with its data and log in the given folder and any further flags, and exports its address as WAYMEET_URL.
# It runs `serve`, unless $server_command names another.
start_server() {
  local dir=$1 deadline=$((SECONDS + 300))
  shift
  mkdir -p "$dir"
  : >"$dir/server.log"
  # Empty settings and no outside services, so that the load never lands in a database that is in use.
  : >"$dir/waymeet.toml"
  env -u WAYMEET_DATABASE_URL -u WAYMEET_MQTT_URL -u WAYMEET_MASTER_KEY -u WAYMEET_CLOCK_START \
    "$WAYMEET_BIN" "${server_command:-serve}" --config "$dir/waymeet.toml" --data-dir "$dir/data" \
    --listen 127.0.0.1:0 --mqtt-listen off --no-rate-limits "$@" >>"$dir/server.log" 2>&1 &
  server_pid=$!

  export WAYMEET_URL=
  until [[ $WAYMEET_URL ]]; do
    if ! kill -0 "$server_pid" 2>/dev/null || ((SECONDS > deadline)); then
      echo "The server did not start:" >&2
      tail -n 20 "$dir/server.log" >&2
      return 1
    fi
    sleep 0.1
    WAYMEET_URL=$(sed -n 's/^Waymeet is ready at //p' "$dir/server.log")
  done
}

# Returns once the server, which stops its Postgres, has gone.
stop_server() {
  [[ $server_pid ]] || return 0
  kill "$server_pid" 2>/dev/null || true
  wait "$server_pid" || true
  server_pid=
}

# Builds whichever of WAYMEET_BIN and WAYMEET_LOADTEST_BIN is not set, from the given checkout into the given folder.
use_release_builds() {
  local root=$1 target=$2 packages=()
  [[ ${WAYMEET_BIN:-} ]] || packages+=(-p waymeet)
  [[ ${WAYMEET_LOADTEST_BIN:-} ]] || packages+=(-p waymeet-loadtest)
  if ((${#packages[@]})); then
    cargo build --release --locked --manifest-path "$root/Cargo.toml" --target-dir "$target" "${packages[@]}"
  fi
  : "${WAYMEET_BIN:=$target/release/waymeet}" "${WAYMEET_LOADTEST_BIN:=$target/release/waymeet-loadtest}"
}
