# Builds artifacts/TARGET: a tree that can be used where it is, or copied to any prefix.

$Major = $Version.Split('.')[0]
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

# The files of cmake/package with their blanks filled in, the headers, the examples and the manual.
function Install-Support([string] $Target, [string] $Prefix) {
    $processors = if ($Target -eq 'linux-x64') { 'x86_64|AMD64' } else { 'aarch64|arm64|cortex' }
    foreach ($template in Get-ChildItem -LiteralPath "$Root/cmake/package" -Recurse -File) {
        $path = "$Prefix/$([IO.Path]::GetRelativePath("$Root/cmake/package", $template.FullName))"
        Install-File $template.FullName $path
        $text = [IO.File]::ReadAllText($path).Replace('@VERSION@', $Version).Replace('@MAJOR@', $Major)
        [IO.File]::WriteAllText($path, $text.Replace('@TARGET@', $Target).Replace('@PROCESSORS@', $processors))
    }

    Install-Folder "$Root/src/RtPlanner.Native/include" "$Prefix/include"
    Install-Folder "$Root/cmake/example" "$Prefix/share/rtplanner/example"
    Install-Folder "$Root/hil/scenarios" "$Prefix/share/rtplanner/scenarios"
    Install-Folder "$Root/docs" "$Prefix/share/doc/rtplanner"
    Install-File "$Root/cmake/aarch64-linux-gnu.cmake" "$Prefix/share/rtplanner/aarch64-linux-gnu.cmake"
}

function Build-Target([string] $Target) {
    $prefix = "$Artifacts/$Target"
    $library = Publish-Native 'src/RtPlanner.Native' $Target
    Install-File $library "$prefix/lib/librtplanner.so.$Version"
    Invoke-Tool ln -sf "librtplanner.so.$Version" "$prefix/lib/librtplanner.so.$Major"
    Invoke-Tool ln -sf "librtplanner.so.$Major" "$prefix/lib/librtplanner.so"
    Install-Support $Target $prefix
    Install-Folder "$(Split-Path $library)/notices" "$prefix/share/doc/rtplanner/dotnet-runtime"

    Install-File (Publish-Native 'hil/RtPlanner.Rig' $Target) "$prefix/bin/rtplan" 755

    Write-Step "hil/ecu for $Target"
    Build-CProgram $Target "$prefix/bin/rtplan-ecu" (Get-ChildItem -LiteralPath "$Root/hil/ecu" -Filter '*.c').FullName -LibraryPath '$ORIGIN/../lib'
}

function Build-Targets([string[]] $Targets) {
    Install-Prerequisites (Get-BuildNeeds $Targets)
    foreach ($target in $Targets) { Build-Target $target }
}
