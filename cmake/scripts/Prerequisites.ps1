# The system packages that a verb needs. A need is a Debian package, and a command or file that shows it is there.

function Get-BuildNeeds([string[]] $Targets) {
    $needs = [ordered]@{ 'gcc' = 'cc'; 'binutils' = 'objcopy'; 'libc6-dev' = '/usr/include/stdio.h' }
    if ('linux-arm64' -in $Targets) {
        # The compiler for ARM64 links only through clang and lld.
        $needs += @{ 'clang' = 'clang'; 'lld' = 'ld.lld'; 'llvm' = 'llvm-objcopy' }
    }
    if ($Targets -ne $HostTarget) {
        $needs += @{ 'gcc-aarch64-linux-gnu' = 'aarch64-linux-gnu-gcc'; 'libc6-dev-arm64-cross' = '/usr/aarch64-linux-gnu/include/stdio.h' }
    }
    $needs
}

function Get-SumoNeeds { @{ 'sumo' = 'sumo'; 'sumo-tools' = '/usr/share/sumo/tools/game' } }

function Get-ImageNeeds { @{ 'mtools' = 'mformat'; 'cpio' = 'cpio'; 'zstd' = 'zstd'; 'kmod' = '/sbin/depmod' } }

function Get-EmulatorNeeds {
    @{ 'qemu-system-arm' = 'qemu-system-aarch64'; 'u-boot-qemu' = '/usr/lib/u-boot/qemu_arm64/u-boot.bin' }
}

function Get-TestNeeds {
    $needs = (Get-BuildNeeds $AllTargets) + (Get-SumoNeeds) + (Get-ImageNeeds) + (Get-EmulatorNeeds) + @{
        'g++' = 'c++'; 'cmake' = 'cmake'; 'make' = 'make'; 'pkg-config' = 'pkg-config'; 'git' = 'git'; 'dpkg' = 'dpkg-deb'
        'qemu-user' = 'qemu-aarch64'; 'chromium' = 'chromium'; 'iproute2' = 'ip'
    }
    if ($AllTargets -ne $HostTarget) { $needs['g++-aarch64-linux-gnu'] = 'aarch64-linux-gnu-g++' }
    if (Test-ReferenceData) {
        foreach ($module in 'scipy', 'shapely') { $needs["python3-$module"] = "/usr/lib/python3/dist-packages/$module" }
    }
    $needs
}

function Test-ReferenceData { Test-Path -LiteralPath "$Root/../shared/scenes" }

function Test-Present([string] $Sign) {
    if ($Sign.StartsWith('/')) { Test-Path -LiteralPath $Sign } else { [bool](Get-Command $Sign -CommandType Application -ErrorAction Ignore) }
}

# Runs apt-get, and tries again while another package manager holds one of its locks, as the automatic updates of a freshly booted
# machine do. apt's own DPkg::Lock::Timeout covers only the lock of dpkg, not those of the package lists and the downloads.
function Invoke-WhenUnlocked([string[]] $Command, [timespan] $Patience = [timespan]::FromMinutes(15)) {
    $program, $arguments = $Command
    $clock = [Diagnostics.Stopwatch]::StartNew()
    for ($attempt = 1; ; $attempt++) {
        $said = (& $program @arguments 2>&1) -join "`n"
        if ($LASTEXITCODE -eq 0) { return }
        $locked = $said -match 'Could not get lock|locked by another process'
        if (-not $locked -or $clock.Elapsed -ge $Patience) { throw "'$Command' exited with ${LASTEXITCODE}:`n$said" }
        if ($attempt -eq 1) { Write-Step "Waiting up to $($Patience.TotalMinutes) minutes for another package manager to finish" }
        Start-Sleep -Seconds 2
    }
}

# Installs what is missing as root, or through a sudo that asks for no password. Otherwise it names the packages.
function Install-Prerequisites($Needs) {
    $missing = @($Needs.Keys | Where-Object { -not (Test-Present $Needs[$_]) })
    if ($missing.Count -eq 0) { return }
    if (-not (Test-Present 'apt-get')) { throw "install what your system has for these Debian packages, then run this again: $missing" }

    $aptGet = @('env', 'DEBIAN_FRONTEND=noninteractive', 'LC_ALL=C', 'apt-get', '-qq')
    if ((id -u) -ne '0') {
        if (Test-Present 'sudo') { sudo -n true 2>$null }
        if (-not (Test-Present 'sudo') -or $LASTEXITCODE -ne 0) { throw "some packages are missing. Run this first: sudo apt-get install $missing" }
        $aptGet = @('sudo', '-n') + $aptGet
    }

    Write-Step "Installing $missing"
    Invoke-WhenUnlocked ($aptGet + 'update')
    Invoke-WhenUnlocked ($aptGet + 'install', '--yes', '--no-install-recommends' + $missing)
}
