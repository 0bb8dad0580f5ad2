# The part of the board's image that comes from Debian: the real-time kernel with its drivers, BusyBox and the C library.
# apt downloads the ARM64 packages with a state folder of its own, so nothing of them is installed or registered on the host.

$BoardFolder = "$Artifacts/dotnet/board"

# Whether apt's sources can be expected to have Debian's kernel.
function Test-DebianSources {
    $env:RTPLANNER_APT_SOURCES -or (Select-String -LiteralPath '/etc/os-release' -Pattern '^ID="?debian' -Quiet)
}

# The host's apt settings stay in force, with its sources, keys and proxy, but its hooks do not run.
function Write-AptSettings([string] $Folder) {
    foreach ($name in 'lists/partial', 'archives/partial') { [IO.Directory]::CreateDirectory("$Folder/$name") | Out-Null }
    [IO.File]::WriteAllText("$Folder/status", '')
    $settings = '#clear APT::Update;', '#clear APT::Architectures;', '#clear Acquire::IndexTargets::deb::DEP-11;',
        'APT::Architecture "arm64";', 'APT::Architectures { "arm64"; };', 'Acquire::Languages "none";',
        "Dir::State::Lists `"$Folder/lists`";", "Dir::State::status `"$Folder/status`";", "Dir::Cache `"$Folder`";",
        'Dir::Cache::pkgcache "pkgcache.bin";'
    if ($sources = $env:RTPLANNER_APT_SOURCES) {
        if (-not (Test-Path -LiteralPath $sources -PathType Leaf)) {
            throw "RTPLANNER_APT_SOURCES is '$sources', but must name a file"
        }
        $settings += "Dir::Etc::SourceList `"$(Convert-Path -LiteralPath $sources)`";", 'Dir::Etc::SourceParts "/dev/null";'
    }
    Set-Content -LiteralPath "$Folder/apt.conf" $settings
    "$Folder/apt.conf"
}

# Returns the files of the newest packages. Those of an earlier build are used again, also without a network.
function Get-BoardPackages {
    if (-not (Test-Present 'apt-get')) { throw "the image is made of Debian's packages, so building it needs apt-get" }
    $apt = '--config-file', (Write-AptSettings "$BoardFolder/apt"), '-qq'

    # A source that has no ARM64 packages may fail. What matters is whether the kernel is found.
    $said = (apt-get @apt update 2>&1) -join "`n"
    $kernel = apt-cache @apt depends 'linux-image-rt-arm64' 2>$null | Select-String 'Depends: (linux-image-\S+)' |
        ForEach-Object { $_.Matches[0].Groups[1].Value } | Select-Object -First 1
    if (-not $kernel) {
        throw "apt's sources have no linux-image-rt-arm64. On another system than Debian, set RTPLANNER_APT_SOURCES to a file " +
            "that lists Debian's; docs/board.md says how.`n$said"
    }

    $names = $kernel, 'busybox-static', 'libc6', 'base-files'
    $folder = [IO.Directory]::CreateDirectory("$BoardFolder/packages").FullName
    Invoke-WhenUnlocked (@('env', '--chdir', $folder, 'apt-get') + $apt + 'download' + $names)
    foreach ($name in $names) {
        $version = (apt-cache @apt show --no-all-versions $name | Select-String '^Version: (.*)').Matches[0].Groups[1].Value
        "$folder/${name}_$($version.Replace(':', '%3a'))_arm64.deb"
    }
}

# Packs a tree as the kernel unpacks it, with root as the owner of every file. Such archives may follow one another in one file.
function Write-Initramfs([string] $Tree, [string] $File) {
    Invoke-Tool chmod -R 'u=rwX,go=rX' $Tree
    $pack = 'cd "$1" && find . -print0 | sort -z | cpio --null --create --format=newc --owner=0:0 --quiet | zstd -q -9 -f -o "$2"'
    Invoke-Tool env LC_ALL=C bash -o pipefail -c $pack pack $Tree $File
}

# Later releases of Debian keep in /usr what earlier ones keep in the root.
function Find-Unpacked([string] $Tree, [string] $Path) {
    @("$Tree/usr/$Path", "$Tree/$Path") | Where-Object { Test-Path -LiteralPath $_ } | Select-Object -First 1
}

function Install-Drivers([string] $Unpacked, [string] $Tree) {
    $modules = (Get-ChildItem -LiteralPath (Find-Unpacked $Unpacked 'lib/modules')).FullName
    $release = Split-Path $modules -Leaf
    Invoke-Tool /sbin/depmod --basedir "$modules/../../.." $release
    $wanted = @(Get-Content -LiteralPath "$Root/hil/board/drivers.txt" | ForEach-Object { ($_ -replace '#.*').Trim() } |
        Where-Object { $_ } | ForEach-Object { [WildcardPattern]"kernel/$_[./]*" })

    # A line of modules.dep has a module, a colon, and all that it needs.
    $files = foreach ($line in [IO.File]::ReadLines("$modules/modules.dep")) {
        $needed = $line -split ':? +|:$' -ne ''
        foreach ($pattern in $wanted) { if ($pattern.IsMatch($needed[0])) { $needed; break } }
    }
    $files = @($files | Sort-Object -Unique) + 'modules.order', 'modules.builtin', 'modules.builtin.modinfo'
    Invoke-Tool env --chdir $modules cp --parents $files (New-Folder "$Tree/lib/modules/$release")
    Invoke-Tool /sbin/depmod --basedir $Tree $release
}

# Copies each package's copyright file, and returns the lines that name the packages and their sources.
function Install-DebianNotices([string[]] $Packages, [string] $Unpacked, [string] $Notices) {
    Install-Copy "$Unpacked/usr/share/common-licenses" "$Notices/common-licenses"
    $format = '${Package} ${Version}, source ${source:Package}=${source:Version}, built using ${Built-Using}'
    foreach ($package in $Packages) {
        $line = Invoke-Tool dpkg-deb --show --showformat $format $package
        $line = $line -replace ', built using $' -replace ' \(= ([^)]*)\)', '=$1'
        $name = $line.Split(' ')[0]
        Install-File "$Unpacked/usr/share/doc/$name/copyright" "$Notices/$name/copyright"
        "  $line"
    }
}

# Returns a folder with boot/, which goes to the boot partition, the initramfs system.cpio.zst, and packages.txt.
# It is made again only when a package, the list of drivers or this file has changed.
function Build-BoardSystem {
    Write-Step "Debian's kernel, BusyBox and C library for ARM64"
    $packages = @(Get-BoardPackages)
    $inputs = (Get-FileHash -LiteralPath ($packages + "$Root/hil/board/drivers.txt" + $PSCommandPath)).Hash -join "`n"
    $system = "$BoardFolder/system"
    if ((Test-Path -LiteralPath "$system/inputs") -and [IO.File]::ReadAllText("$system/inputs") -eq $inputs) { return $system }

    Get-ChildItem -LiteralPath "$BoardFolder/packages" | Where-Object { $_.FullName -notin $packages } | Remove-Item
    New-Folder $system | Out-Null
    $unpacked, $tree = (New-Folder "$BoardFolder/unpacked"), (New-Folder "$BoardFolder/system-root")
    foreach ($package in $packages) { Invoke-Tool dpkg-deb --extract $package $unpacked }

    Install-File (Get-ChildItem -LiteralPath "$unpacked/boot" -Filter 'vmlinuz-*').FullName "$system/boot/vmlinuz"
    Install-Copy (Get-ChildItem -LiteralPath "$unpacked/usr/lib" -Filter 'linux-image-*').FullName "$system/boot/dtbs"
    Set-Content -LiteralPath "$system/packages.txt" (Install-DebianNotices $packages $unpacked "$system/boot/notices")

    Install-Drivers $unpacked $tree
    Install-File (Find-Unpacked $unpacked 'bin/busybox') "$tree/bin/busybox" 755
    foreach ($library in 'ld-linux-aarch64.so.1', 'libc.so.6', 'libm.so.6') {
        Install-File (Find-Unpacked $unpacked "lib/aarch64-linux-gnu/$library") "$tree/lib/$library" 755
    }
    Write-Initramfs $tree "$system/system.cpio.zst"
    Invoke-Tool rm -rf $unpacked $tree
    [IO.File]::WriteAllText("$system/inputs", $inputs)
    $system
}
