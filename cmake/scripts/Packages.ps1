# Packs artifacts/TARGET as it is: a .tar.gz to unpack anywhere, and a .deb that puts the same tree in /usr.

function Build-Package([string] $Target, [string] $Packages) {
    Write-Step "Packages for $Target"
    $name = "rtplanner-$Version-$Target"
    $stage = New-Folder "$Artifacts/dotnet/packaging/$Target"
    Invoke-Tool cp -a "$Artifacts/$Target" "$stage/$name"
    Invoke-Tool chmod -R 'u=rwX,go=rX' $stage
    Invoke-Tool tar --create --gzip --sort=name --owner=0 --group=0 --numeric-owner --file "$stage/$name.tar.gz" --directory $stage $name

    Invoke-Tool install -d -m 755 "$stage/deb" "$stage/deb/DEBIAN"
    Invoke-Tool mv "$stage/$name" "$stage/deb/usr"
    Set-Content -LiteralPath "$stage/deb/DEBIAN/triggers" 'activate-noawait ldconfig'
    Set-Content -LiteralPath "$stage/deb/DEBIAN/control" @"
Package: rtplanner
Version: $Version
Architecture: $(if ($Target -eq 'linux-x64') { 'amd64' } else { 'arm64' })
Maintainer: The RtPlanner project
Installed-Size: $((du -sk "$stage/deb/usr").Split()[0])
Depends: libc6 (>= 2.34)
Section: libs
Priority: optional
Description: allocation-free on-road motion planner
 The library with its C and C++ headers, the rtplan test rig, and the
 rtplan-ecu cyclic task with a systemd unit that is not enabled.
"@
    Invoke-Tool dpkg-deb --build --root-owner-group '-Zgzip' "$stage/deb" "$stage/$name.deb" | Out-Null
    Invoke-Tool mv "$stage/$name.tar.gz" "$stage/$name.deb" $Packages
}

function Build-Packages([string[]] $Targets) {
    Install-Prerequisites ((Get-BuildNeeds $Targets) + @{ 'dpkg' = 'dpkg-deb' })
    Build-Targets $Targets
    $packages = [IO.Directory]::CreateDirectory("$Artifacts/packages").FullName
    foreach ($target in $Targets) { Build-Package $target $packages }
    Build-Fmus $Targets $packages

    Write-Step 'The NuGet package'
    Invoke-Tool dotnet pack "$Root/src/RtPlanner" --output $packages --verbosity quiet
    (Get-ChildItem -LiteralPath $packages -Filter "*$Version*").FullName
}
