# hdmicts source by itself, on a display that offers ST 2084.
hdmicts edid --cdf $CDF --test HF1-53 --iter st2084 -o /tmp/hdr.edid 2>/dev/null
plug /guest/display.edid # first, so that the console is small
plug /tmp/hdr.edid
await grep -q active=1 $PORT/../state
keep_port source-before

record source-set hdmicts source --vic 34 --bpp 30 --content hdr-st2084
keep_port source-held
record source-busy run --device drm --iter vic97
record draft-busy hdmicts cdf init --from-drm
record source-switch hdmicts source --switch-to-sdr
cat $PORT/infoframes/hdr_drm >source-zeros
await eval '! sends hdr_drm'
keep_port source-switched
record source-stop hdmicts source --stop
keep_port source-stopped

# As over ssh. The pipe to cat would stay open if the holder kept it.
record source-piped sh -c 'printf "HDMICTS_ACTION=output\nHDMICTS_VIC=6\nHDMICTS_CONTENT=hdr-gamma\n" |
    hdmicts source - 2>&1 | cat'
keep_port source-held-piped
kill "$(sed -n 's/.*process \([0-9]*\).*/\1/p' source-piped.out)"
await no_holder
keep_port source-signalled

record source-brief hdmicts source --content hdr-st2084 --hold 1
await no_holder
keep_port source-timed-out

echo 150 >$DRIVER/max_mcsc
record source-falls-back hdmicts source --vic 16 --bpp 36
echo 600 >$DRIVER/max_mcsc
keep_port source-after-fallback
record source-not-offered hdmicts source --vic 97 --encoding ycbcr420
record source-not-root su user -c 'hdmicts source --vic 16'
unplug
