"""Problems that use every key between them, and made-up tables in the layout of RTS-GMLC's."""

EVERYTHING = {
    **{"demand_mw": [150.125, 300, 200], "period_minutes": 7.5, "start_time": "2027-01-12T06:00:00+01:00"},
    **{"reserve_mw": [1, 0.5, 0], "reserve_rule": "capacity"},
    **{"shortfall_penalty": 9000, "surplus_penalty": 10, "reserve_penalty": 500},
    "units": [
        {
            **{"name": "=1+1", "min_mw": 100, "max_mw": 250, "available_mw": [250, 0, 120.5], "fuel": "coal"},
            **{"cost_quadratic": 0.001, "cost_linear": -2, "cost_constant": 500, "shutdown_cost": 7},
            **{"hot_start_cost": 5, "cold_start_cost": 9, "cold_start_hours": 2, "tags": {"Owner (new)": "007"}},
            **{"min_up_hours": 2, "min_down_hours": 1.5, "initial_hours": 8, "initial_mw": 120, "base_unit": False},
            **{"ramp_up_mw_per_hour": 60, "ramp_down_mw_per_hour": 70, "must_run": True},
            **{"startup_limit_mw": 110, "shutdown_limit_mw": 130, "fixed_status": [True, False, None]},
        },
        {
            **{"name": "Block 2 (kW)", "min_mw": 0, "max_mw": 100, "available_mw": [1, 0.5, 0]},
            "fixed_status": [None, None, None],
            "cost_curve": [{"mw": 0, "cost": 1}, {"mw": 40, "cost": 900}, {"mw": 100, "cost": 3000}],
            "startup_costs": [{"after_hours": 1, "cost": 30}, {"after_hours": 8, "cost": 60}],
        },
        {"name": "Peak", "min_mw": 5, "max_mw": 5, "available_mw": 4, "cost_curve": [{"mw": 5, "cost": 1}]},
        {"name": "<r>1</r>", "min_mw": 0, "max_mw": 9, "fixed_status": [None, None, True]},
    ],
    "renewables": [
        {"name": "wind max", "max_mw": [1, 0.5, 0], "min_mw": [0.5, 0, 0], "cost_linear": 3, "tags": {"a": "b"}},
        {"name": "1", "max_mw": 20, "min_mw": 5, "fuel": "hydro"},
    ],
}
TAGS = {"tags": {"a": "b"}}
GRID = {
    **{"demand_mw": [150, 300, 200], "reserve_fraction": 0.1, "overload_penalty": 700, "contingencies": ["2", "1"]},
    "units": [
        {"name": "dam", "bus": "1", "min_mw": 0, "max_mw": 250, "fuel": "hydro", "cost_adder": [1, -2, 0]},
        {"name": "Battery St", "bus": "total", "min_mw": 0, "max_mw": 9, "cost_adder": 3,
         "shutdown_reserve_limit_mw": 8},
    ],
    "renewables": [{"name": "1", "bus": "NA", "max_mw": [1, 0.5, 0], "cost_linear": [30, -5, 40]}],
    "storage": [
        {
            **{"name": "cell", "bus": "1", "discharge_mw": 50, "charge_mw": [40, 0, 1], "capacity_mwh": [90, 80, 90]},
            **{"min_mwh": 0.5, "charge_efficiency": 0.9, "discharge_efficiency": 0.8, "loss_per_hour": 0.01},
            **{"inflow_mw": [0, 1, 0.5], "initial_mwh": 1, "final_mwh": 0, "charge_cost": -1, "simultaneous": True},
            **{"discharge_cost": [1, 2, 3], "fuel": "battery", **TAGS},
        },
        {"name": "Sum", "bus": "1", "discharge_mw": [1, 0, 1], "charge_mw": 0, "capacity_mwh": 5, "min_mwh": [0, 1, 0]},
    ],
    "bids": [{"name": "sale", "bus": "1", "max_mw": [1, 2, 3], "min_mw": 1, "price": -4, "fuel": "export", **TAGS}],
    "reserves": [
        {"name": "fast", "requirement_mw": [1, 2, 0], "direction": "down", "penalty": 9, "response_minutes": 7, **TAGS},
        {"name": "slow", "requirement_mw": 5, "sustain_hours": 0.25, "providers": ["dam", {"name": "1"}]},
        {"name": "1", "requirement_mw": 0, "providers": [{"name": "cell", "max_mw": 4, "price": 2}]},
        {"name": "none", "requirement_mw": 0, "providers": []},
    ],
    "constraints": [
        {"name": "total", "output": {"dam": 0.5, "cell": -1}, "on": {"dam": 2}, "max": [9, 8], "window_hours": 2},
        {"name": "a; b", "flow": {"1": 1, "sale": 0}, "min": -5, "penalty": 3, **TAGS},
    ],
    "buses": [
        {"name": "1", "demand_share": 30, "latitude": -33.5, "longitude": 151.25, **TAGS},
        {"name": "NA", "demand_share": 0.5},
        {"name": "total"},
    ],
    "lines": [
        {"name": "1", "from_bus": "1", "to_bus": "NA", "reactance": -0.125, "limit_mw": 0, **TAGS},
        {"name": "2", "from_bus": "1", "to_bus": "total", "reactance": 2, "limit_mw": [1, 2, 3], "overload_penalty": 1},
        {"name": "3", "from_bus": "NA", "to_bus": "total", "reactance": 1e-5, "emergency_limit_mw": 1e7},
    ],
    "links": [
        {"name": "sale", "from_bus": "1", "to_bus": "total", "max_mw": [1, 0, 1], "min_mw": -1, **TAGS},
        {"name": "dc", "from_bus": "1", "to_bus": "total", "max_mw": 9, "cost_linear": 1, "efficiency": 0.97},
    ],
}  # fmt: skip
NODAL = {
    **{"units": [], "contingencies": "all", "reserve_mw": [1, 2]},
    "renewables": [{"name": "wind", "bus": "wind", "max_mw": [9, 9]}],
    "buses": [{"name": "wind", "demand_mw": [0.5, -1]}, {"name": "Load 2 kW", "demand_mw": [1, 2]},
              {"name": "steady", "demand_mw": 3}, {"name": "idle"}],
}  # fmt: skip
RTS = {
    "buses": """Bus ID,Bus Name,BaseKV,Bus Type,MW Load,MVAR Load,V Mag,V Angle,MW Shunt G,Area,Sub Area,Zone,lat,lng
1,Ash,138,PV,30,6,1.04,-7.7,0,1,11,11,33.4,-113.8
2,Box,138,PQ,90,18,1.01,-7.2,0,1,11,12,33.3,-113.9
3,Cob,230,Ref,50,9,1.05,0,0,2,21,21,34.1,-114.2
4,Dew,230,PQ,0,0,1.05,0,0,2,21,21,34.2,-114.1
""",
    "lines": """UID,From Bus,To Bus,R,X,B,Cont Rating,LTE Rating,STE Rating,Perm OutRate,Duration,Tr Ratio,Length
A1,1,2,0.003,0.014,0.4,175,190,200,0.2,16,0,3
A2,2,3,0.002,0.08,0,400,510,600,0.02,768,1.025,0
A3,3,4,0.05,0.2,0.05,175,205,220,0.5,10,0,55
""",
    "links": "UID,From Bus,To Bus,Control Mode,R Line,MW Load,V Mag kV\nDC1,1,4,Power,0,100,500\n",
    "units": """GEN UID,Bus ID,Gen ID,Unit Type,Category,Fuel,MW Inj,PMax MW,PMin MW,Min Down Time Hr,Min Up Time Hr,\
Ramp Rate MW/Min,Start Time Cold Hr,Start Heat Cold MBTU,Start Heat Hot MBTU,Non Fuel Start Cost $,\
Fuel Price $/MMBTU,Output_pct_0,Output_pct_1,HR_avg_0,HR_incr_1,VOM,Pump Load MW,Storage Roundtrip Efficiency
1_CC_1,1,1,CC,Gas CC,NG,300,300,150,4,8,4,2,7000,3000,0,4,0.5,1,8000,7000,0,0,0
2_HYDRO_1,2,1,HYDRO,Hydro,Hydro,50,50,0,0,0,50,0,0,0,0,0,1,0,3412,0,0,0,0
3_PV_1,3,1,PV,Solar PV,Solar,0,60,0,0,0,60,0,0,0,0,0,0,0,0,0,0,0,0
3_SYNC_COND_1,3,1,SYNC_COND,Sync_Cond,Sync_Cond,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0
4_STORAGE_1,4,1,STORAGE,Storage,Storage,0,50,0,0,0,50,0,0,0,0,0,0,0,0,0,0,40,81
""",
    "storage": """GEN UID,Storage,Max Volume GWh,Initial Volume GWh,Start Energy,Inflow Limit GWh,Rating MVA,position
2_HYDRO_1,2_HYDRO_1_RESERVOIR,1,0.5,NA,0.05,50,head
4_STORAGE_1,4_HEAD_STORAGE,0.15,0.075,NA,0.1,50,head
4_STORAGE_1,4_TAIL_STORAGE,0.15,0.075,NA,0.1,50,tail
""",
    "reserves": "Reserve Product,Timeframe (sec),Requirement (MW),Eligible Regions,Direction\nReg_Down,300,12,1,Down\n",
    "demand": "Year,Month,Day,Period,1,2\n2020,1,1,1,100,40\n2020,1,1,2,200,60\n",
    "renewables": [
        "Year,Month,Day,Period,3_PV_1\n2020,1,1,1,0\n2020,1,1,2,25\n2020,1,1,3,40\n",
        "Year,Month,Day,Period,2_HYDRO_1\n2020,1,1,1,12\n2020,1,1,2,14\n",
    ],
}
