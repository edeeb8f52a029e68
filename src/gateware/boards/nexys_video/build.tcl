# Builds nexys_video.bit in the current folder, beside its reports. It writes no bitstream if timing is missed.
#     vivado -mode batch -source PATH/TO/build.tcl
set board [file dirname [file normalize [info script]]]
set core  [file dirname [file dirname $board]]

file delete nexys_video.bit
read_verilog [lsort [concat [glob -directory $core *.v] [glob -directory $board *.v]]]
synth_design -top nexys_video -part xc7a200tsbg484-1 -include_dirs [list $core]
read_xdc [list [file join $board pins.xdc] [file join $board timing.xdc]]

opt_design
place_design
phys_opt_design
route_design

report_utilization -file utilization.txt
report_timing_summary -file timing.txt
report_cdc -file crossings.txt
report_drc -file rules.txt

foreach check {setup hold} {
    set slack [get_property SLACK [get_timing_paths -$check]]
    if {$slack < 0} {
        error "The worst $check slack is $slack ns, so no bitstream was written: see timing.txt"
    }
}
write_bitstream nexys_video.bit
