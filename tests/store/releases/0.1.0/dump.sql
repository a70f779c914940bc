SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET transaction_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;

SET default_tablespace = '';

SET default_table_access_method = heap;

CREATE TABLE public.alembic_version (
    version_num character varying(32) NOT NULL
);

CREATE TABLE public.jobs (
    id uuid NOT NULL,
    owner text NOT NULL,
    name text,
    tags json NOT NULL,
    options json NOT NULL,
    warnings json NOT NULL,
    idempotency_key text,
    input_digest text NOT NULL,
    status text NOT NULL,
    created_at timestamp with time zone NOT NULL,
    started_at timestamp with time zone,
    finished_at timestamp with time zone,
    attempts integer DEFAULT 0 NOT NULL,
    claims integer DEFAULT 0 NOT NULL,
    worker text,
    lease_expires_at timestamp with time zone,
    cancel_requested boolean DEFAULT false NOT NULL,
    progress json,
    error json,
    CONSTRAINT jobs_error_check CHECK (((status = 'failed'::text) = (error IS NOT NULL))),
    CONSTRAINT jobs_finished_check CHECK (((status = ANY (ARRAY['queued'::text, 'running'::text])) = (finished_at IS NULL))),
    CONSTRAINT jobs_lease_check CHECK (((status = 'running'::text) = (lease_expires_at IS NOT NULL))),
    CONSTRAINT jobs_status_check CHECK ((status = ANY (ARRAY['queued'::text, 'running'::text, 'succeeded'::text, 'failed'::text, 'cancelled'::text])))
);

CREATE TABLE public.problems (
    job_id uuid NOT NULL,
    units integer NOT NULL,
    periods integer NOT NULL,
    document json NOT NULL,
    warm_start json
);

CREATE TABLE public.runs (
    job_id uuid NOT NULL,
    number integer NOT NULL,
    seed bigint NOT NULL,
    cost double precision,
    seconds double precision NOT NULL,
    generations bigint NOT NULL,
    evaluations bigint NOT NULL,
    convergence json NOT NULL
);

CREATE TABLE public.schedules (
    job_id uuid NOT NULL,
    total_cost double precision NOT NULL,
    fuel_cost double precision NOT NULL,
    startup_cost double precision NOT NULL,
    shutdown_cost double precision NOT NULL,
    renewables_cost double precision NOT NULL,
    penalties_cost double precision NOT NULL,
    lower_bound double precision,
    gap double precision,
    stop_reason text NOT NULL,
    best_run_cost double precision NOT NULL,
    average_run_cost double precision NOT NULL,
    worst_run_cost double precision NOT NULL,
    run_cost_std_dev double precision NOT NULL,
    document json NOT NULL
);

CREATE TABLE public.tallies (
    name text NOT NULL,
    label text NOT NULL,
    value double precision NOT NULL
);

CREATE TABLE public.workers (
    name text NOT NULL,
    seen_at timestamp with time zone NOT NULL
);

COPY public.alembic_version (version_num) FROM stdin;
0001
\.

COPY public.jobs (id, owner, name, tags, options, warnings, idempotency_key, input_digest, status, created_at, started_at, finished_at, attempts, claims, worker, lease_expires_at, cancel_requested, progress, error) FROM stdin;
0af29b2e-cabb-4b6a-9959-f73d378d6025	default	small	{}	{"method": "hybrid", "time_limit_seconds": 60.0, "gap": 0.001, "seed": 0, "runs": 1, "population": null, "generations": null, "elite_fraction": 0.2, "mutant_fraction": 0.2, "elite_bias": 0.7, "warm_start": null}	[]	\N	3dbd9a61bdbb0984291c9db0ca4c39f315f6dc1a2e2bd618f47f392bcc55ec06	queued	2026-12-21 07:19:27.976483+00	\N	\N	0	0	\N	\N	f	\N	\N
e9f1a4d8-16b9-4821-be56-f8c432c4f670	default	small	{}	{"method": "hybrid", "time_limit_seconds": 60.0, "gap": 0.001, "seed": 0, "runs": 1, "population": null, "generations": null, "elite_fraction": 0.2, "mutant_fraction": 0.2, "elite_bias": 0.7, "warm_start": null}	[]	\N	3dbd9a61bdbb0984291c9db0ca4c39f315f6dc1a2e2bd618f47f392bcc55ec06	cancelled	2026-12-21 07:19:27.993018+00	\N	2026-12-21 07:19:28.003338+00	0	0	\N	\N	t	\N	\N
33a58403-ef7b-467c-b6bb-0d4c432195b6	default	Süd 明日	{"desk": "north"}	{"method": "hybrid", "time_limit_seconds": 60.0, "gap": 0.001, "seed": 0, "runs": 2, "population": null, "generations": null, "elite_fraction": 0.2, "mutant_fraction": 0.2, "elite_bias": 0.7, "warm_start": null}	["No initial_hours for unit oil: taken as long off, so a first start is cold."]	monday	42dfca33d7fd643616efb7b89786a4d8c52961d34a72d93e83e7cc4bf2167d5d	succeeded	2026-12-21 07:19:26.83838+00	2026-12-21 07:19:26.922303+00	2026-12-21 07:19:26.991111+00	1	1	host:1:0000	\N	f	{"seconds": 0.05855030700013231, "cost": 7892.5, "lower_bound": 7892.5, "gap": 0.0}	\N
c52c4711-219e-4b29-bf12-283cb4d0a943	default	small	{}	{"method": "milp", "time_limit_seconds": 60.0, "gap": 0.001, "seed": 0, "runs": 1, "population": null, "generations": null, "elite_fraction": 0.2, "mutant_fraction": 0.2, "elite_bias": 0.7, "warm_start": "33a58403-ef7b-467c-b6bb-0d4c432195b6"}	[]	\N	c730aeb98b1be473448ef9ea5e8142a8fa4466cc70b1ea0ea402fe71467bbc63	succeeded	2026-12-21 07:19:27.652414+00	2026-12-21 07:19:27.662657+00	2026-12-21 07:19:27.681664+00	1	1	host:1:0000	\N	f	{"seconds": 0.010095858000113367, "cost": 16050.0, "lower_bound": 16050.0, "gap": 0.0}	\N
868fced7-7216-4da2-b010-40060f9fc88b	default	small	{}	{"method": "hybrid", "time_limit_seconds": 60.0, "gap": 0.001, "seed": 0, "runs": 1, "population": null, "generations": null, "elite_fraction": 0.2, "mutant_fraction": 0.2, "elite_bias": 0.7, "warm_start": null}	[]	\N	714a5853b06a3a7a895d63b0365e4af60e766c26d3250aab3a2da18c88fb55b6	failed	2026-12-21 07:19:27.702357+00	2026-12-21 07:19:27.710993+00	2026-12-21 07:19:27.722187+00	1	1	host:1:0000	\N	f	\N	{"code": "infeasible", "detail": "Period 1: the fleet can give at most 350 MW of output, 50 MW below the 400 MW needed. Add 50 MW of supply there or lower demand by as much, or set shortfall_penalty to price it. Period 1: the fleet can give at most 0 MW of reserve, 40 MW below the 40 MW needed. Add 40 MW of thermal capacity there or ask for that much less reserve, or set reserve_penalty to price it.", "periods": [1], "causes": [{"rule": "demand", "periods": [1], "mw": 50.0, "units": [], "detail": "Period 1: the fleet can give at most 350 MW of output, 50 MW below the 400 MW needed.", "remedy": "Add 50 MW of supply there or lower demand by as much, or set shortfall_penalty to price it."}, {"rule": "reserve", "periods": [1], "mw": 40.0, "units": [], "detail": "Period 1: the fleet can give at most 0 MW of reserve, 40 MW below the 40 MW needed.", "remedy": "Add 40 MW of thermal capacity there or ask for that much less reserve, or set reserve_penalty to price it."}]}
f969758e-4137-4224-9161-2eab27b4c532	default	small	{}	{"method": "brkga", "time_limit_seconds": 600.0, "gap": 0.001, "seed": 0, "runs": 1, "population": null, "generations": 10000000, "elite_fraction": 0.2, "mutant_fraction": 0.2, "elite_bias": 0.7, "warm_start": null}	[]	\N	b0a26b2e88d6bd8617f394610f73d0cac4de610e1372cdc40dbeabeb4cc4e418	cancelled	2026-12-21 07:19:27.75223+00	2026-12-21 07:19:27.760727+00	2026-12-21 07:19:27.873786+00	1	1	host:1:0000	\N	t	{"seconds": 0.10551679800028069, "cost": 16050.0, "lower_bound": null, "gap": null}	\N
95c416db-fcd4-4979-8f94-55eed96f969a	default	small	{}	{"method": "brkga", "time_limit_seconds": 600.0, "gap": 0.001, "seed": 0, "runs": 1, "population": null, "generations": 10000000, "elite_fraction": 0.2, "mutant_fraction": 0.2, "elite_bias": 0.7, "warm_start": null}	[]	\N	b0a26b2e88d6bd8617f394610f73d0cac4de610e1372cdc40dbeabeb4cc4e418	running	2026-12-21 07:19:27.888841+00	2026-12-21 07:19:27.898546+00	\N	1	1	host:1:0000	2026-12-21 07:19:37.953969+00	f	{"seconds": 0.05025211900010618, "cost": 16050.0, "lower_bound": null, "gap": null}	\N
\.

COPY public.problems (job_id, units, periods, document, warm_start) FROM stdin;
33a58403-ef7b-467c-b6bb-0d4c432195b6	3	3	{"demand_mw":[150.0,300.0,200.0],"period_minutes":30.0,"start_time":"2027-01-12T00:00:00+01:00","reserve_fraction":0.1,"shortfall_penalty":1000.0,"reserve_penalty":100.0,"units":[{"name":"coal","min_mw":100.0,"max_mw":250.0,"cost_linear":20.0,"cost_constant":500.0,"initial_hours":8.0},{"name":"gas","min_mw":20.0,"max_mw":100.0,"cost_linear":45.0,"hot_start_cost":300.0,"initial_hours":-4.0},{"name":"oil","min_mw":5.0,"max_mw":20.0,"available_mw":[20.0,15.0,20.0],"cost_curve":[{"mw":5.0,"cost":400.0},{"mw":20.0,"cost":1900.0}],"startup_costs":[{"after_hours":0.0,"cost":10.0},{"after_hours":2.0,"cost":30.0}],"ramp_up_mw_per_hour":20.0,"fixed_status":[null,true,false],"tags":{"site":"quay"}}],"renewables":[{"name":"wind","max_mw":[10.0,0.0,30.0],"fuel":"wind"}]}	\N
c52c4711-219e-4b29-bf12-283cb4d0a943	2	3	{"demand_mw":[150.0,300.0,200.0],"reserve_fraction":0.1,"units":[{"name":"coal","min_mw":100.0,"max_mw":250.0,"cost_linear":20.0,"cost_constant":500.0,"initial_hours":8.0},{"name":"gas","min_mw":20.0,"max_mw":100.0,"cost_linear":45.0,"hot_start_cost":300.0,"initial_hours":-4.0}]}	{"coal":[true,true,true],"gas":[false,true,false]}
868fced7-7216-4da2-b010-40060f9fc88b	2	3	{"demand_mw":[150.0,400.0,200.0],"reserve_fraction":0.1,"units":[{"name":"coal","min_mw":100.0,"max_mw":250.0,"cost_linear":20.0,"cost_constant":500.0,"initial_hours":8.0},{"name":"gas","min_mw":20.0,"max_mw":100.0,"cost_linear":45.0,"hot_start_cost":300.0,"initial_hours":-4.0}]}	\N
f969758e-4137-4224-9161-2eab27b4c532	2	3	{"demand_mw":[150.0,300.0,200.0],"reserve_fraction":0.1,"units":[{"name":"coal","min_mw":100.0,"max_mw":250.0,"cost_linear":20.0,"cost_constant":500.0,"initial_hours":8.0},{"name":"gas","min_mw":20.0,"max_mw":100.0,"cost_linear":45.0,"hot_start_cost":300.0,"initial_hours":-4.0}]}	\N
95c416db-fcd4-4979-8f94-55eed96f969a	2	3	{"demand_mw":[150.0,300.0,200.0],"reserve_fraction":0.1,"units":[{"name":"coal","min_mw":100.0,"max_mw":250.0,"cost_linear":20.0,"cost_constant":500.0,"initial_hours":8.0},{"name":"gas","min_mw":20.0,"max_mw":100.0,"cost_linear":45.0,"hot_start_cost":300.0,"initial_hours":-4.0}]}	\N
0af29b2e-cabb-4b6a-9959-f73d378d6025	2	3	{"demand_mw":[150.0,300.0,200.0],"reserve_fraction":0.1,"units":[{"name":"coal","min_mw":100.0,"max_mw":250.0,"cost_linear":20.0,"cost_constant":500.0,"initial_hours":8.0},{"name":"gas","min_mw":20.0,"max_mw":100.0,"cost_linear":45.0,"hot_start_cost":300.0,"initial_hours":-4.0}]}	\N
e9f1a4d8-16b9-4821-be56-f8c432c4f670	2	3	{"demand_mw":[150.0,300.0,200.0],"reserve_fraction":0.1,"units":[{"name":"coal","min_mw":100.0,"max_mw":250.0,"cost_linear":20.0,"cost_constant":500.0,"initial_hours":8.0},{"name":"gas","min_mw":20.0,"max_mw":100.0,"cost_linear":45.0,"hot_start_cost":300.0,"initial_hours":-4.0}]}	\N
\.

COPY public.runs (job_id, number, seed, cost, seconds, generations, evaluations, convergence) FROM stdin;
33a58403-ef7b-467c-b6bb-0d4c432195b6	0	0	7892.5	0.024975841000014043	0	16	[{"seconds": 0.0007404240000141726, "cost": null, "lower_bound": 7402.499999974505}, {"seconds": 0.0009933110000019951, "cost": null, "lower_bound": 7472.4687999653615}, {"seconds": 0.00116835299968443, "cost": null, "lower_bound": 7476.106954205373}, {"seconds": 0.0013410399997155764, "cost": null, "lower_bound": 7480.395791063203}, {"seconds": 0.001506065999819839, "cost": null, "lower_bound": 7485.750794718235}, {"seconds": 0.0017489279998699203, "cost": null, "lower_bound": 7485.783455966977}, {"seconds": 0.001984509999601869, "cost": null, "lower_bound": 7485.814733260196}, {"seconds": 0.0022198409997145063, "cost": null, "lower_bound": 7485.8274762621095}, {"seconds": 0.002541870999721141, "cost": null, "lower_bound": 7485.8350568507585}, {"seconds": 0.002955948999897373, "cost": null, "lower_bound": 7485.835488138096}, {"seconds": 0.003265509999891947, "cost": null, "lower_bound": 7485.835782801832}, {"seconds": 0.005249128999821551, "cost": 7892.5, "lower_bound": 7485.835782801832}, {"seconds": 0.02133683399961228, "cost": 7892.5, "lower_bound": 7738.257575757576}, {"seconds": 0.021972421999635117, "cost": 7892.5, "lower_bound": 7892.5}]
33a58403-ef7b-467c-b6bb-0d4c432195b6	1	1	7892.5	0.03048185299985562	0	16	[{"seconds": 0.0015816939999240276, "cost": null, "lower_bound": 7402.499999974505}, {"seconds": 0.006145711000044685, "cost": null, "lower_bound": 7472.4687999653615}, {"seconds": 0.006893155999932787, "cost": null, "lower_bound": 7480.395791063203}, {"seconds": 0.007795682000050874, "cost": null, "lower_bound": 7485.783455966977}, {"seconds": 0.009834096999838948, "cost": null, "lower_bound": 7485.820972389948}, {"seconds": 0.010950883000077738, "cost": null, "lower_bound": 7485.835774662434}, {"seconds": 0.013113899000018137, "cost": 7892.5, "lower_bound": 7485.835782801832}, {"seconds": 0.02437488499981555, "cost": 7892.5, "lower_bound": 7738.257575757576}, {"seconds": 0.02497863500002495, "cost": 7892.5, "lower_bound": 7892.5}]
c52c4711-219e-4b29-bf12-283cb4d0a943	0	0	16050	0.006770449000214285	0	0	[{"seconds": 0.00158145900013551, "cost": 16050.0, "lower_bound": null}, {"seconds": 0.006382319999829633, "cost": 16050.0, "lower_bound": 16050.0}]
f969758e-4137-4224-9161-2eab27b4c532	0	0	16050	0.10227251800006343	832	2502	[{"seconds": 0.0022072910001043056, "cost": 16050.0, "lower_bound": null}]
\.

COPY public.schedules (job_id, total_cost, fuel_cost, startup_cost, shutdown_cost, renewables_cost, penalties_cost, lower_bound, gap, stop_reason, best_run_cost, average_run_cost, worst_run_cost, run_cost_std_dev, document) FROM stdin;
33a58403-ef7b-467c-b6bb-0d4c432195b6	7892.5	7562.5	330	0	0	0	7892.5	0	gap	7892.5	7892.5	7892.5	0	{"total_cost":7892.5,"costs":{"fuel":7562.5,"startup":330.0,"shutdown":0.0,"renewables":0.0,"penalties":0.0},"lower_bound":7892.5,"gap":0.0,"stop_reason":"gap","units":[{"name":"coal","fuel":null,"tags":null,"cost":6350.0,"on":[true,true,true],"output_mw":[140.0,250.0,170.0],"reserve_mw":[110.0,0.0,80.0]},{"name":"gas","fuel":null,"tags":null,"cost":1312.5,"on":[false,true,false],"output_mw":[0.0,45.0,0.0],"reserve_mw":[0.0,55.0,0.0]},{"name":"oil","fuel":null,"tags":{"site":"quay"},"cost":230.0,"on":[false,true,false],"output_mw":[0.0,5.0,0.0],"reserve_mw":[0.0,10.0,0.0]}],"renewables":[{"name":"wind","fuel":"wind","tags":null,"output_mw":[10.0,0.0,30.0]}],"periods":{"demand_mw":[150.0,300.0,200.0],"reserve_required_mw":[15.0,30.0,20.0],"reserve_mw":[110.0,65.0,80.0],"shortfall_mw":[0.0,0.0,0.0],"surplus_mw":[0.0,0.0,0.0],"reserve_shortfall_mw":[0.0,0.0,0.0],"energy_price":[20.0,45.0,20.0],"reserve_price":[0.0,0.0,0.0]},"final_state":[{"name":"coal","initial_hours":9.5,"initial_mw":170.0},{"name":"gas","initial_hours":-0.5,"initial_mw":0.0},{"name":"oil","initial_hours":-0.5,"initial_mw":0.0}]}
c52c4711-219e-4b29-bf12-283cb4d0a943	16050	15750	300	0	0	0	16050	0	gap	16050	16050	16050	0	{"total_cost":16050.0,"costs":{"fuel":15750.0,"startup":300.0,"shutdown":0.0,"renewables":0.0,"penalties":0.0},"lower_bound":16050.0,"gap":0.0,"stop_reason":"gap","units":[{"name":"coal","fuel":null,"tags":null,"cost":13500.0,"on":[true,true,true],"output_mw":[150.0,250.0,200.0],"reserve_mw":[100.0,0.0,50.0]},{"name":"gas","fuel":null,"tags":null,"cost":2550.0,"on":[false,true,false],"output_mw":[0.0,50.0,0.0],"reserve_mw":[0.0,50.0,0.0]}],"renewables":[],"periods":{"demand_mw":[150.0,300.0,200.0],"reserve_required_mw":[15.0,30.0,20.0],"reserve_mw":[100.0,50.0,50.0],"shortfall_mw":[0.0,0.0,0.0],"surplus_mw":[0.0,0.0,0.0],"reserve_shortfall_mw":[0.0,0.0,0.0],"energy_price":[20.0,45.0,20.0],"reserve_price":[0.0,0.0,0.0]},"final_state":[{"name":"coal","initial_hours":11.0,"initial_mw":200.0},{"name":"gas","initial_hours":-1.0,"initial_mw":0.0}]}
f969758e-4137-4224-9161-2eab27b4c532	16050	15750	300	0	0	0	\N	\N	cancelled	16050	16050	16050	0	{"total_cost":16050.0,"costs":{"fuel":15750.0,"startup":300.0,"shutdown":0.0,"renewables":0.0,"penalties":0.0},"lower_bound":null,"gap":null,"stop_reason":"cancelled","units":[{"name":"coal","fuel":null,"tags":null,"cost":13500.0,"on":[true,true,true],"output_mw":[150.0,250.0,200.0],"reserve_mw":[100.0,0.0,50.0]},{"name":"gas","fuel":null,"tags":null,"cost":2550.0,"on":[false,true,false],"output_mw":[0.0,50.0,0.0],"reserve_mw":[0.0,50.0,0.0]}],"renewables":[],"periods":{"demand_mw":[150.0,300.0,200.0],"reserve_required_mw":[15.0,30.0,20.0],"reserve_mw":[100.0,50.0,50.0],"shortfall_mw":[0.0,0.0,0.0],"surplus_mw":[0.0,0.0,0.0],"reserve_shortfall_mw":[0.0,0.0,0.0],"energy_price":[20.0,45.0,20.0],"reserve_price":[0.0,0.0,0.0]},"final_state":[{"name":"coal","initial_hours":11.0,"initial_mw":200.0},{"name":"gas","initial_hours":-1.0,"initial_mw":0.0}]}
\.

COPY public.tallies (name, label, value) FROM stdin;
wait_seconds	0.1	1
solve_seconds	0.1	1
wait_seconds	0.03	1
finished	succeeded	2
finished	infeasible	1
solve_seconds	0.03	2
solve_seconds	0.3	1
solve_seconds	sum	0.21206799999999998
wait_seconds	0.01	3
wait_seconds	sum	0.12100400000000001
submitted		7
finished	cancelled	2
\.

COPY public.workers (name, seen_at) FROM stdin;
host:1:0000	2026-12-21 07:19:27.832075+00
\.

ALTER TABLE ONLY public.alembic_version
    ADD CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num);

ALTER TABLE ONLY public.jobs
    ADD CONSTRAINT jobs_owner_idempotency_key_key UNIQUE (owner, idempotency_key);

ALTER TABLE ONLY public.jobs
    ADD CONSTRAINT jobs_pkey PRIMARY KEY (id);

ALTER TABLE ONLY public.problems
    ADD CONSTRAINT problems_pkey PRIMARY KEY (job_id);

ALTER TABLE ONLY public.runs
    ADD CONSTRAINT runs_pkey PRIMARY KEY (job_id, number);

ALTER TABLE ONLY public.schedules
    ADD CONSTRAINT schedules_pkey PRIMARY KEY (job_id);

ALTER TABLE ONLY public.tallies
    ADD CONSTRAINT tallies_pkey PRIMARY KEY (name, label);

ALTER TABLE ONLY public.workers
    ADD CONSTRAINT workers_pkey PRIMARY KEY (name);

CREATE INDEX jobs_finished_at_idx ON public.jobs USING btree (finished_at);

CREATE INDEX jobs_owner_created_at_id_idx ON public.jobs USING btree (owner, created_at, id);

CREATE INDEX jobs_owner_status_created_at_id_idx ON public.jobs USING btree (owner, status, created_at, id);

CREATE INDEX jobs_status_created_at_idx ON public.jobs USING btree (status, created_at);

ALTER TABLE ONLY public.problems
    ADD CONSTRAINT problems_job_id_fkey FOREIGN KEY (job_id) REFERENCES public.jobs(id) ON DELETE CASCADE;

ALTER TABLE ONLY public.runs
    ADD CONSTRAINT runs_job_id_fkey FOREIGN KEY (job_id) REFERENCES public.jobs(id) ON DELETE CASCADE;

ALTER TABLE ONLY public.schedules
    ADD CONSTRAINT schedules_job_id_fkey FOREIGN KEY (job_id) REFERENCES public.jobs(id) ON DELETE CASCADE;

