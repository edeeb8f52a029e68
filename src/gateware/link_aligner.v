// Word alignment and deskew: locks when all three lanes show a landmark within four clocks.
module link_aligner (
    input  wire         clk,
    input  wire         restart,     // hunt again
    input  wire         enable,
    input  wire [39:0]  lane0,
    input  wire [39:0]  lane1,
    input  wire [39:0]  lane2,
    output wire         locked,
    output wire [119:0] characters   // four of 30 bits, the earliest lowest; taken when `enable` and `locked`
);
    reg [3:0] write_address = 4'd0;
    reg [3:0] recent0, recent1, recent2;  // each lane's landmarks of the last four clocks
    reg [3:0] found = 4'd0;               // follows the first aligned word through the lanes' pipelines

    wire [2:0]  landmark;
    wire [39:0] codes0, codes1, codes2;
    wire        hunting = !found[0];

    lane_aligner aligner0 (.clk(clk), .enable(enable), .bits(lane0), .write_address(write_address),
                           .hunting(hunting), .landmark(landmark[0]), .codes(codes0));
    lane_aligner aligner1 (.clk(clk), .enable(enable), .bits(lane1), .write_address(write_address),
                           .hunting(hunting), .landmark(landmark[1]), .codes(codes1));
    lane_aligner aligner2 (.clk(clk), .enable(enable), .bits(lane2), .write_address(write_address),
                           .hunting(hunting), .landmark(landmark[2]), .codes(codes2));

    always @(posedge clk) begin
        if (enable) write_address <= write_address + 4'd1;
        if (restart) begin
            {recent0, recent1, recent2, found} <= 16'd0;
        end else if (enable) begin
            recent0 <= {recent0[2:0], landmark[0]};
            recent1 <= {recent1[2:0], landmark[1]};
            recent2 <= {recent2[2:0], landmark[2]};
            found   <= {found[2:0], found[0] || (|recent0 && |recent1 && |recent2)};
        end
    end

    assign locked     = found[3];
    assign characters = {codes2[39:30], codes1[39:30], codes0[39:30], codes2[29:20], codes1[29:20], codes0[29:20],
                         codes2[19:10], codes1[19:10], codes0[19:10], codes2[9:0], codes1[9:0], codes0[9:0]};
endmodule
