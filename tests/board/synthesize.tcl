# Runs the board's Vivado script with Yosys in Vivado's place: yosys -q -c tests/board/synthesize.tcl
#
# The files that it reads must elaborate against Yosys's 7-series cells, the board's own logic must synthesize
# with no latch, and the constraints must name ports and pins that exist. Nothing is placed or routed.
set script [file normalize [file dirname [info script]]/../../src/gateware/boards/nexys_video/build.tcl]

proc read_verilog {files} { set ::sources $files }

proc synth_design {args} {
    set top [dict get $args -top]
    yosys read_verilog -lib +/xilinx/cells_sim.v +/xilinx/cells_xtra.v
    yosys logger -nowarn "limited support for tri-state" -nowarn "floating point parameter"
    yosys read_verilog -defer -I[lindex [dict get $args -include_dirs] 0] {*}$::sources
    yosys hierarchy -check -top $top
    yosys proc
    yosys check -assert

    # tests/gateware synthesizes the core.
    yosys blackbox *hdmicts_analyzer*
    yosys synth_xilinx -family xc7 -top $top
    yosys check -assert
    yosys select -assert-none t:LD* t:RAMB* {t:$_*}
    yosys tee -q -a /dev/stdout stat -tech xilinx -top $top
}

proc read_xdc {files} { foreach file $files { source $file } }

proc get_ports {names} {
    foreach name $names { yosys select -assert-count 1 nexys_video/x:[lindex [split $name {[}] 0] }
}

proc get_pins {path} {
    lassign [split $path /] module cell pin
    yosys select -assert-count 1 nexys_video/c:$module
    yosys select -assert-count 2 $module/c:$cell %x:+\[$pin\]
}

foreach ignored {
    set_property current_design create_clock get_clocks set_max_delay set_false_path set_input_delay
    set_output_delay opt_design place_design phys_opt_design route_design report_utilization
    report_timing_summary report_cdc report_drc
} { proc $ignored {args} {} }

proc get_timing_paths {check} { return $check }
proc get_property {name check} { expr {$check eq $::missed ? -0.1 : 0.1} }
proc write_bitstream {name} { set ::written $name }

foreach missed {none -setup -hold} {
    set written ""
    set failed [catch {source $script} message]
    if {$missed eq "none" ? $failed || $written eq "" : ![string match "*slack*" $message] || $written ne ""} {
        error "with $missed missed, build.tcl wrote \"$written\" and said: $message"
    }
    proc synth_design {args} {}
}
