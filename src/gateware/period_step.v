// What one character does to period_tracker's state. Combinational: the tracker chains four.
module period_step (
    input  wire [3:0] state,
    input  wire       mostly_plain,
    input  wire       mostly_scrambled,
    input  wire       mostly_data,
    input  wire       key_wrong,
    input  wire       doubted,  // the control period that it ends may have been a scrambler reset
    input  wire       dead,
    output wire [3:0] next_state
);
    wire control, data, scrambled, keyed;
    assign {control, data, scrambled, keyed} = state;

    wire rule_1 = mostly_plain;
    wire rule_2 = mostly_scrambled && (scrambled || !data);

    wire next_control   = rule_1 || rule_2 || (control && !mostly_data);
    wire next_data      = control ? mostly_data && (scrambled ? keyed : !doubted) : data && !rule_1 && !rule_2 && !dead;
    wire next_scrambled = rule_1 ? scrambled && control : rule_2 || (scrambled && !dead);
    wire next_keyed     = rule_1 || (keyed && !dead && !(rule_2 && key_wrong));

    assign next_state = {next_control, next_data, next_scrambled, next_keyed};
endmodule
