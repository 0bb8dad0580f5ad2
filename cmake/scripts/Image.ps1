# Writes the board's disk image from artifacts/linux-arm64, hil/board and Debian's system. It needs no root and no loop device.

# The boot loaders of most chips lie at fixed places before the first partition; Rockchip's reach furthest, to 16 MiB.
$PartitionStart = 16MB

# It leaves room for a board's own firmware files.
$PartitionSize = 144MB

$SectorSize = 512

function Install-BoardRoot([string] $Tree) {
    $prefix = "$Artifacts/linux-arm64"
    Install-Copy "$Root/hil/board/root" $Tree
    Invoke-Tool chmod -R 755 "$Tree/init" "$Tree/sbin"
    foreach ($name in 'boot', 'dev', 'proc', 'run', 'sys') { New-Folder "$Tree/$name" | Out-Null }
    Set-Content -LiteralPath "$Tree/etc/version" $Version
    Install-File "$prefix/bin/rtplan-ecu" "$Tree/usr/bin/rtplan-ecu" 755
    Install-File "$prefix/lib/librtplanner.so.$Major" "$Tree/usr/lib/librtplanner.so.$Major" 755

    $sources = (Get-ChildItem -LiteralPath "$Root/hil/board" -Filter '*.c').FullName + "$Root/hil/ecu/options.c"
    Build-CProgram 'linux-arm64' "$Tree/usr/bin/read-options" $sources -LibraryPath '$ORIGIN/../lib'
}

function Write-Filled([string] $Template, [string] $File, [hashtable] $Blanks) {
    $text = [IO.File]::ReadAllText($Template)
    foreach ($name in $Blanks.Keys) { $text = $text.Replace("@$name@", $Blanks[$name]) }
    [IO.File]::WriteAllText($File, $text)
}

function Install-Notices([string] $System, [string] $Notices) {
    Install-Copy "$Artifacts/linux-arm64/$ManualFolder/dotnet-runtime" "$Notices/dotnet-runtime"
    $commit = if (Test-Present 'git') { git -C $Root describe --always --dirty --abbrev=12 2>$null }
    Write-Filled "$Root/hil/board/notices.txt" "$Notices/README.txt" @{
        VERSION = $Version; COMMIT = $(if ($commit) { ", commit $commit" } else { '' })
        PACKAGES = [IO.File]::ReadAllText("$System/packages.txt").TrimEnd()
    }
}

# An empty disk whose master boot record lists one bootable FAT32 partition.
function Write-PartitionTable([string] $File, [uint32] $Serial) {
    $bootable, $fat32, $beyondCylinders = 0x80, 0x0C, (0xFE, 0xFF, 0xFF)
    $writer = [IO.BinaryWriter]::new([IO.File]::Create($File))
    try {
        $writer.BaseStream.SetLength($PartitionStart + $PartitionSize)
        $writer.BaseStream.Position = 440
        $writer.Write($Serial)
        $writer.BaseStream.Position = 446
        $writer.Write([byte[]](@($bootable) + $beyondCylinders + $fat32 + $beyondCylinders))
        $writer.Write([uint32]($PartitionStart / $SectorSize))
        $writer.Write([uint32]($PartitionSize / $SectorSize))
        $writer.BaseStream.Position = 510
        $writer.Write([uint16]0xAA55)
    }
    finally { $writer.Dispose() }
}

# Returns the path of the image, which appears there only once it is whole.
function Build-Image {
    $system = Build-BoardSystem
    Write-Step 'The disk image'
    $stage = New-Folder "$BoardFolder/image"
    Install-BoardRoot "$stage/root"
    Write-Initramfs "$stage/root" "$stage/root.cpio.zst"

    $boot = "$stage/boot"
    Invoke-Tool cp --recursive "$system/boot" "$Root/hil/board/boot" $stage
    Invoke-Tool sh -c 'cat "$1" "$2" >"$3"' join "$system/system.cpio.zst" "$stage/root.cpio.zst" "$boot/initrd.img"
    Install-Notices $system "$boot/notices"
    $serial = (Get-FileHash -LiteralPath "$boot/initrd.img").Hash.Substring(0, 8)
    Write-Filled "$boot/extlinux/extlinux.conf" "$boot/extlinux/extlinux.conf" @{ SERIAL = $serial.Insert(4, '-') }

    # mtools reads '@@' in a path as the start of an offset, so it is given none but the file's name.
    $name = "rtplanner-$Version-board-arm64.img"
    $inStage, $partition = ('env', '--chdir', $stage), ('-i', "$name@@$PartitionStart")
    Write-PartitionTable "$stage/$name" ([Convert]::ToUInt32($serial, 16))
    Invoke-Tool @inStage mformat $partition -F -T ($PartitionSize / $SectorSize) -h 64 -s 32 -H ($PartitionStart / $SectorSize) `
        -c 4 -v RTPLANNER -N $serial '::'
    Invoke-Tool @inStage mcopy $partition -s -Q (Get-ChildItem -LiteralPath $boot).FullName '::'

    $image = "$([IO.Directory]::CreateDirectory("$Artifacts/packages").FullName)/$name"
    Invoke-Tool sync "$stage/$name"
    Invoke-Tool mv "$stage/$name" $image
    $image
}
