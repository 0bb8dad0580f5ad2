# Builds artifacts/TARGET: a tree that can be used where it is, or copied to any prefix.

$HostTarget = "linux-$([Runtime.InteropServices.RuntimeInformation]::OSArchitecture)".ToLowerInvariant()
$AllTargets = @(@($HostTarget, 'linux-arm64') | Select-Object -Unique)

function Select-Targets([string[]] $Names) {
    foreach ($name in $Names) {
        if ($name -notin $AllTargets) { throw "the target is '$name', but this machine builds $($AllTargets -join ' and ')" }
    }
    if ($Names) { $Names } else { $AllTargets }
}

# Compiles a project to native code and returns the path of the program or library.
function Publish-Native([string] $Project, [string] $Target) {
    Write-Step "$Project for $Target"
    $output = "$Artifacts/dotnet/native/$Target/$(Split-Path $Project -Leaf)"
    Invoke-Tool dotnet publish "$Root/$Project" --runtime $Target '-p:PublishAot=true' --output $output --verbosity quiet |
        ForEach-Object { [Console]::Error.WriteLine($_) }
    (Get-ChildItem -LiteralPath $output -Filter '*.dbg').FullName -replace '\.dbg$'
}

function Build-CProgram([string] $Target, [string] $Output, [string[]] $Sources, [string] $LibraryPath) {
    $compiler = if ($Target -eq $HostTarget) { 'cc' } else { 'aarch64-linux-gnu-gcc' }
    $prefix = "$Artifacts/$Target"
    Invoke-Tool $compiler '-std=c11' -O2 -Wall -Wextra -Werror '-ffp-contract=off' -pthread "-I$prefix/include" @Sources `
        "-L$prefix/lib" -lrtplanner -lm "-Wl,-rpath,$LibraryPath" '-Wl,-z,now' -o $Output
}

function Build-Target([string] $Target) {
    $prefix = "$Artifacts/$Target"
    $soname = "librtplanner.so.$($Version.Split('.')[0])"
    Install-File (Publish-Native 'src/RtPlanner.Native' $Target) "$prefix/lib/librtplanner.so.$Version"
    Invoke-Tool ln -sf "librtplanner.so.$Version" "$prefix/lib/$soname"
    Invoke-Tool ln -sf $soname "$prefix/lib/librtplanner.so"
    foreach ($header in Get-ChildItem -LiteralPath "$Root/src/RtPlanner.Native/include") {
        Install-File $header.FullName "$prefix/include/$($header.Name)"
    }

    Install-File (Publish-Native 'hil/RtPlanner.Rig' $Target) "$prefix/bin/rtplan" 755
}

function Build-Targets([string[]] $Targets) {
    Install-Prerequisites (Get-BuildNeeds $Targets)
    foreach ($target in $Targets) { Build-Target $target }
}
