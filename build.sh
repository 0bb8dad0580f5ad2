#!/usr/bin/env bash
# Starts build.ps1, which holds the build. Without PowerShell on the path, the .NET SDK fetches it as a tool.
set -eu
script="$(cd "$(dirname "$0")" && pwd)/build.ps1"
if command -v pwsh >/dev/null; then
    exec pwsh -NoProfile -File "$script" "$@"
elif command -v dotnet >/dev/null; then
    exec dotnet tool exec PowerShell@7.6.10 --yes -- -NoProfile -File "$script" "$@"
fi
echo "build.sh: the .NET 10 SDK is needed, and 'dotnet' is not on the path" >&2
exit 2
