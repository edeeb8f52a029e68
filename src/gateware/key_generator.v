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
    // Eight steps of 1 + x^11 + x^12 + x^13 + x^16. `out` is the eight bits that leave the register.
    function [15:0] advance(input [15:0] from);
        reg [15:0] out;
        begin
            out     = (from ^ from << 3 ^ from << 4 ^ from << 5 ^ from << 6) & 16'h00FF;
            advance = from >> 8 ^ out << 8 ^ out >> 3 ^ out >> 4 ^ out >> 5;
        end
    endfunction

    localparam [15:0] SEED0 = {~CHANNEL[0], ~CHANNEL[1], 14'h3FFF};  // FFFF, FFFE, FFFD
    localparam [15:0] SEED1 = advance(SEED0), SEED2 = advance(SEED1), SEED3 = advance(SEED2);

    // The register after four characters, and their keys.
    function [47:0] run(input [15:0] from);
        integer i;
        begin
            run = {from, 32'd0};
            for (i = 0; i < 4; i = i + 1) run = {advance(run[47:32]), run[39:8]};
        end
    endfunction

    // Four steps in a chain are too slow. They are linear, so each bit's share is worked out beforehand.
    reg [15:0] lfsr;

    genvar n;
    generate
        for (n = 0; n < 4; n = n + 1) begin : nibble
            localparam [47:0] BIT0 = run(16'd1 << 4 * n), BIT1 = run(16'd2 << 4 * n),
                              BIT2 = run(16'd4 << 4 * n), BIT3 = run(16'd8 << 4 * n);
            wire [47:0] share = ({48{lfsr[4*n]}} & BIT0 ^ {48{lfsr[4*n+1]}} & BIT1)
                              ^ ({48{lfsr[4*n+2]}} & BIT2 ^ {48{lfsr[4*n+3]}} & BIT3);
        end
    endgenerate

    wire [47:0] free = (nibble[0].share ^ nibble[1].share) ^ (nibble[2].share ^ nibble[3].share);

    always @(posedge clk) if (enable) begin
        keys <= {reseed[2] ? SEED0[7:0] : reseed[1] ? SEED1[7:0] : reseed[0] ? SEED2[7:0] : free[31:24],
                 reseed[1] ? SEED0[7:0] : reseed[0] ? SEED1[7:0] : free[23:16],
                 reseed[0] ? SEED0[7:0] : free[15:8],
                 free[7:0]};
        lfsr <= reseed[3] ? SEED0 : reseed[2] ? SEED1 : reseed[1] ? SEED2 : reseed[0] ? SEED3 : free[47:32];
    end
endmodule
