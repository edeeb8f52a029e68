// One channel's scrambler LFSR (HDMI 2.0 6.1.2.2), four characters a clock.
//
// The register is kept in reverse bit order, so that a character's key is its low byte.
module key_generator #(
    parameter [1:0] CHANNEL = 2'd0
) (
    input  wire        clk,
    input  wire        enable,
    input  wire [3:0]  reseed,  // the character after this one takes the seed
    output reg  [31:0] keys     // one clock later
);
    localparam [15:0] SEED = {~CHANNEL[0], ~CHANNEL[1], 14'h3FFF};  // FFFF, FFFE, FFFD

    // Eight steps of 1 + x^11 + x^12 + x^13 + x^16. `out` is the eight bits that leave the register.
    function [15:0] advance(input [15:0] from);
        reg [15:0] out;
        begin
            out     = (from ^ from << 3 ^ from << 4 ^ from << 5 ^ from << 6) & 16'h00FF;
            advance = from >> 8 ^ out << 8 ^ out >> 3 ^ out >> 4 ^ out >> 5;
        end
    endfunction

    reg  [15:0] lfsr0;
    wire [15:0] lfsr1 = reseed[0] ? SEED : advance(lfsr0);
    wire [15:0] lfsr2 = reseed[1] ? SEED : advance(lfsr1);
    wire [15:0] lfsr3 = reseed[2] ? SEED : advance(lfsr2);

    always @(posedge clk) if (enable) begin
        lfsr0 <= reseed[3] ? SEED : advance(lfsr3);
        keys  <= {lfsr3[7:0], lfsr2[7:0], lfsr1[7:0], lfsr0[7:0]};
    end
endmodule
