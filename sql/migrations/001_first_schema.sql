-- A result is stored once, under its result_key, in the private stored_* tables. Each run that
-- gives or reuses it points to it from services, and the views join the two.
CREATE TABLE hxpipe_schema (
    schema_version INTEGER NOT NULL,
    hxpipe_version VARCHAR NOT NULL
);

CREATE TABLE runs (
    run_id INTEGER NOT NULL,
    run_key VARCHAR NOT NULL,
    started_at TIMESTAMP NOT NULL,
    finished_at TIMESTAMP NOT NULL,
    hxpipe_version VARCHAR NOT NULL,
    flow_run_id VARCHAR,
    sources VARCHAR[] NOT NULL,
    service_count INTEGER NOT NULL,
    reused_count INTEGER NOT NULL,
    plant_status VARCHAR,
    plant_total DOUBLE,
    plant_independent_total DOUBLE,
    plant_price DOUBLE,
    plant_gap_pct DOUBLE
);

CREATE TABLE services (
    run_id INTEGER NOT NULL,
    list_position INTEGER NOT NULL,
    name VARCHAR NOT NULL,
    source_file VARCHAR,
    stands_for_file BOOLEAN,
    result_key VARCHAR NOT NULL,
    reused BOOLEAN NOT NULL,
    fingerprint VARCHAR,
    stated JSON,
    changed_inputs VARCHAR[],
    notes JSON,
    hot_fluid VARCHAR,
    hot_pressure DOUBLE,
    hot_mass_flow DOUBLE,
    hot_t_in DOUBLE,
    hot_t_out DOUBLE,
    hot_t_sat DOUBLE,
    hot_latent_heat DOUBLE,
    hot_density DOUBLE,
    hot_viscosity DOUBLE,
    hot_viscosity_in DOUBLE,
    hot_viscosity_out DOUBLE,
    hot_heat_capacity DOUBLE,
    hot_conductivity DOUBLE,
    hot_vapour_density DOUBLE,
    hot_vapour_viscosity DOUBLE,
    hot_fouling DOUBLE,
    hot_max_dp DOUBLE,
    cold_fluid VARCHAR,
    cold_pressure DOUBLE,
    cold_mass_flow DOUBLE,
    cold_t_in DOUBLE,
    cold_t_out DOUBLE,
    cold_density DOUBLE,
    cold_viscosity DOUBLE,
    cold_viscosity_in DOUBLE,
    cold_viscosity_out DOUBLE,
    cold_heat_capacity DOUBLE,
    cold_conductivity DOUBLE,
    cold_fouling DOUBLE,
    cold_max_dp DOUBLE,
    min_excess_area DOUBLE,
    wall_conductivity DOUBLE,
    fin_conductivity DOUBLE
);

CREATE TABLE plant_constraints (
    run_id INTEGER NOT NULL,
    constraint_name VARCHAR NOT NULL,
    allowed DOUBLE NOT NULL,
    used DOUBLE,
    in_conflict BOOLEAN
);

CREATE TABLE stored_results (
    result_key VARCHAR NOT NULL,
    model VARCHAR,
    status VARCHAR NOT NULL,
    message VARCHAR,
    warnings VARCHAR[] NOT NULL,
    objective VARCHAR,
    independent_objective DOUBLE,
    candidates BIGINT,
    governing_case VARCHAR,
    catalogue VARCHAR,
    catalogue_hash VARCHAR,
    hxpipe_version VARCHAR NOT NULL,
    inputs JSON,
    document JSON NOT NULL,
    quantities JSON
);

-- design_role is chosen, alternative, pareto or feasible.
CREATE TABLE stored_designs (
    result_key VARCHAR NOT NULL,
    design_role VARCHAR NOT NULL,
    rank INTEGER,
    model VARCHAR NOT NULL,
    tube_side VARCHAR,
    units INTEGER,
    arrangement VARCHAR,
    tube_od DOUBLE,
    tube_wall DOUBLE,
    tube_length DOUBLE,
    shell_diameter DOUBLE,
    layout INTEGER,
    pitch_ratio DOUBLE,
    tube_passes INTEGER,
    baffles INTEGER,
    baffle_cut DOUBLE,
    tube_count INTEGER,
    bundle_clearance DOUBLE,
    inner_nps DOUBLE,
    outer_nps DOUBLE,
    hairpin_length DOUBLE,
    hairpins INTEGER,
    branches INTEGER,
    tube_parallel INTEGER,
    annulus_parallel INTEGER,
    orientation VARCHAR,
    enhancement VARCHAR,
    head VARCHAR,
    wire_pitch DOUBLE,
    wire_diameter DOUBLE,
    fin_count INTEGER,
    fin_height DOUBLE,
    fin_angle DOUBLE,
    tape_pitch DOUBLE,
    tape_thickness DOUBLE,
    fins_per_metre DOUBLE,
    helix_angle INTEGER,
    area_m2 DOUBLE,
    required_area_m2 DOUBLE,
    excess_area_pct DOUBLE,
    duty_w DOUBLE,
    lmtd_k DOUBLE,
    f_correction DOUBLE,
    u_w_m2k DOUBLE,
    h_tube_w_m2k DOUBLE,
    h_shell_w_m2k DOUBLE,
    v_tube_m_s DOUBLE,
    v_shell_m_s DOUBLE,
    re_tube DOUBLE,
    re_shell DOUBLE,
    dp_tube_pa DOUBLE,
    dp_shell_pa DOUBLE,
    pumping_power_w DOUBLE,
    capital_cost DOUBLE,
    annual_cost DOUBLE,
    tube_nozzle_nps DOUBLE,
    shell_nozzle_nps DOUBLE,
    variant VARCHAR,
    v_swirl_m_s DOUBLE,
    finned_area_m2 DOUBLE
);

CREATE TABLE stored_cases (
    result_key VARCHAR NOT NULL,
    case_name VARCHAR NOT NULL,
    governs VARCHAR[] NOT NULL,
    area_m2 DOUBLE,
    required_area_m2 DOUBLE,
    excess_area_pct DOUBLE,
    duty_w DOUBLE,
    lmtd_k DOUBLE,
    f_correction DOUBLE,
    u_w_m2k DOUBLE,
    h_tube_w_m2k DOUBLE,
    h_shell_w_m2k DOUBLE,
    v_tube_m_s DOUBLE,
    v_shell_m_s DOUBLE,
    re_tube DOUBLE,
    re_shell DOUBLE,
    dp_tube_pa DOUBLE,
    dp_shell_pa DOUBLE,
    pumping_power_w DOUBLE,
    capital_cost DOUBLE,
    annual_cost DOUBLE
);

CREATE TABLE stored_limits (
    result_key VARCHAR NOT NULL,
    rule_number INTEGER NOT NULL,
    rule VARCHAR NOT NULL,
    case_name VARCHAR NOT NULL,
    quantity VARCHAR,
    actual DOUBLE,
    minimum DOUBLE,
    maximum DOUBLE,
    margin_pct DOUBLE,
    passes BOOLEAN NOT NULL,
    why VARCHAR
);

CREATE TABLE stored_trims (
    result_key VARCHAR NOT NULL,
    step_number INTEGER NOT NULL,
    model VARCHAR NOT NULL,
    step VARCHAR NOT NULL,
    remaining BIGINT NOT NULL
);

CREATE TABLE catalogue_axes (
    catalogue_hash VARCHAR NOT NULL,
    catalogue VARCHAR NOT NULL,
    family VARCHAR NOT NULL,
    axis VARCHAR NOT NULL,
    number_value DOUBLE,
    text_value VARCHAR
);

CREATE TABLE catalogue_limits (
    catalogue_hash VARCHAR NOT NULL,
    catalogue VARCHAR NOT NULL,
    model VARCHAR NOT NULL,
    limit_key VARCHAR NOT NULL,
    minimum DOUBLE,
    maximum DOUBLE
);

CREATE TABLE catalogue_geometry (
    catalogue_hash VARCHAR NOT NULL,
    model VARCHAR NOT NULL,
    geometry_table VARCHAR NOT NULL,
    geometry_key VARCHAR NOT NULL
);

-- Their tables are made from the geometry SQL and the coefficient files as runs need them.
CREATE SCHEMA geometry;
CREATE SCHEMA coefficients;
