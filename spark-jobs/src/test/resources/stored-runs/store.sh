#!/usr/bin/env bash
# Stores the run that NAME.conf describes in NAME/, beside this script. Usage: store.sh format-1
set -euo pipefail
cd "$(dirname "$0")"
name=${1:?Give the name of a configuration here, such as format-1.}
[[ -f $name.conf ]]
rm -rf "$name"
../../../../../bin/isst run "$name.conf" --out "$name" --master 'local[1]'
rm "$name"/{report.html,spark.log,checkpoints/lock,checkpoints/driver-*}
