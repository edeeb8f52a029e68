// The board's wires around the unmodified top level. The first of `outputs` are the pins, as cells.h has them.
module harness (
    input  [63:0]  outputs,
    input          probe,
    output [7:0]   led,
    output         hot_plug,
    input          scl, source_pulls_sda,
    output         sda,
    input          rxf_n, txe_n,
    input  [7:0]   data_in,
    output         oe_n, rd_n, wr_n, data_drive,
    output [7:0]   data_out,
    output         lanes_valid,
    output [39:0]  lane0, lane1, lane2
);
    wire       buffer_enable, cec, siwu_n;
    wire [3:0] tmds = buffer_enable ? outputs[5:2] : 4'd0;
    wire [7:0] data = oe_n ? 8'bz : data_in;
    tri1       sda_wire = source_pulls_sda ? 1'b0 : 1'bz;

    nexys_video board (
        .oscillator(outputs[0]), .led(led), .tmds_clock_p(tmds[0]), .tmds_clock_n(!tmds[0]), .tmds_p(tmds[3:1]),
        .tmds_n(~tmds[3:1]), .tmds_buffer_enable(buffer_enable), .hot_plug(hot_plug), .ddc_scl(scl),
        .ddc_sda(sda_wire), .cec(cec), .ft_clkout(outputs[1]), .ft_rxf_n(rxf_n), .ft_txe_n(txe_n), .ft_data(data),
        .ft_oe_n(oe_n), .ft_rd_n(rd_n), .ft_wr_n(wr_n), .ft_siwu_n(siwu_n));

    assign {sda, data_out, data_drive}        = {sda_wire, data, !(&board.ft_data_float)};
    assign {lanes_valid, lane2, lane1, lane0} = {board.lanes_valid, board.lanes};
endmodule
