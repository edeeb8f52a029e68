# Vivado derives the other clocks from these. The TMDS clock is at the most that clock_follower accepts.
create_clock -name oscillator -period 10.000 [get_ports {oscillator}]
create_clock -name tmds_clock -period 10.526 [get_ports {tmds_clock_p}]
create_clock -name ft_clkout  -period 16.667 [get_ports {ft_clkout}]

set system [get_clocks -of_objects [get_pins {primitives/system_gate/O}]]
set ft     [get_clocks -of_objects [get_pins {primitives/ft_gate/O}]]
set eighth [get_clocks -of_objects [get_pins {primitives/eighth_divider/O}]]
set word   [get_clocks -of_objects [get_pins {primitives/word_divider/O}]]

# Gray codes and handshaken words cross between these, so the paths are bounded and not cut: the bits of one
# must arrive within a clock of each other.
set_max_delay -datapath_only -from $system -to $ft     12.0
set_max_delay -datapath_only -from $ft     -to $system 12.0
set_max_delay -datapath_only -from $eighth -to $system 12.0
set_max_delay -datapath_only -from $word   -to $system 8.0

# Only resets go this way, and each is released through a synchroniser or starts the clock itself.
set_false_path -from $system -to $word
set_false_path -through [get_pins {primitives/word_divider/CLR}]

# The synchronous FIFO's figures in the FT232H's data sheet. Digilent's own for this board are looser.
set_input_delay  -clock ft_clkout -min 0.0 [get_ports {ft_rxf_n ft_txe_n ft_data[*]}]
set_input_delay  -clock ft_clkout -max 9.0 [get_ports {ft_rxf_n ft_txe_n ft_data[*]}]
set_output_delay -clock ft_clkout -min 0.0 [get_ports {ft_oe_n ft_rd_n ft_wr_n ft_data[*]}]
set_output_delay -clock ft_clkout -max 7.5 [get_ports {ft_oe_n ft_rd_n ft_wr_n ft_data[*]}]

# eye_search times the lanes while the board runs, and the rest are slow or constant.
set_false_path -from [get_ports {tmds_p[*] tmds_n[*] ddc_scl ddc_sda}]
set_false_path -to   [get_ports {led[*] tmds_buffer_enable hot_plug ddc_sda cec ft_siwu_n}]
