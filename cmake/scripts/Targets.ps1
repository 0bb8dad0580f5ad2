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

function Invoke-CCompiler([string] $Target, [string[]] $Arguments) {
    $compiler = if ($Target -eq $HostTarget) { 'cc' } else { 'aarch64-linux-gnu-gcc' }
    Invoke-Tool $compiler '-std=c11' -O2 -Wall -Wextra -Werror '-ffp-contract=off' "-I$Artifacts/$Target/include" @Arguments '-Wl,-z,now'
}

function Build-CProgram([string] $Target, [string] $Output, [string[]] $Sources, [string] $LibraryPath) {
    Invoke-CCompiler $Target ($Sources + '-pthread', "-L$Artifacts/$Target/lib", '-lrtplanner', '-lm', "-Wl,-rpath,$LibraryPath", '-o', $Output)
}

# The files of cmake/package, with their blanks filled in.
function Install-Templates([string] $Target, [string] $Prefix) {
    foreach ($template in Get-ChildItem -LiteralPath "$Root/cmake/package" -Recurse -File) {
        $path = "$Prefix/$([IO.Path]::GetRelativePath("$Root/cmake/package", $template.FullName))"
        Install-File $template.FullName $path
        $text = [IO.File]::ReadAllText($path).Replace('@VERSION@', $Version).Replace('@MAJOR@', $Major)
        [IO.File]::WriteAllText($path, $text.Replace('@TARGET@', $Target))
    }
}

# The library, the task and the manual: all of the tree but the rig.
function Build-Runtime([string] $Target) {
    $prefix = "$Artifacts/$Target"
    $library = Publish-Native 'src/RtPlanner.Native' $Target
    Install-File $library "$prefix/lib/librtplanner.so.$Version"
    Invoke-Tool ln -sf "librtplanner.so.$Version" "$prefix/lib/librtplanner.so.$Major"
    Invoke-Tool ln -sf "librtplanner.so.$Major" "$prefix/lib/librtplanner.so"

    # The build of an earlier version must not end up in this one's packages.
    Get-ChildItem -LiteralPath "$prefix/lib" | Where-Object { $_.Name -like '*.so.*.*' -and $_.Name -notlike "*.so.$Version" } | Remove-Item

    # The library names this file, and gdb and addr2line look for it in .debug beside the library.
    Install-File "$library.dbg" "$prefix/lib/.debug/librtplanner.so.dbg"
    Install-Templates $Target $prefix
    Install-Sources $prefix
    Install-Copy "$(Split-Path $library)/notices" "$prefix/$ManualFolder/dotnet-runtime"

    Write-Step "hil/ecu for $Target"
    [IO.Directory]::CreateDirectory("$prefix/bin") | Out-Null
    Build-CProgram $Target "$prefix/bin/rtplan-ecu" (Get-ChildItem -LiteralPath "$Root/hil/ecu" -Filter '*.c').FullName -LibraryPath '$ORIGIN/../lib'
}

function Build-Targets([string[]] $Targets) {
    Install-Prerequisites (Get-BuildNeeds $Targets)
    foreach ($target in $Targets) {
        Build-Runtime $target
        Install-File (Publish-Native 'hil/RtPlanner.Rig' $target) "$Artifacts/$target/bin/rtplan" 755
    }
}
