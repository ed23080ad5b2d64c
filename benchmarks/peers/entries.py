"""The instances on which the solvers meet, each as its problem and its path in the data folder."""

CONTEST = [
    ("jobshop", "jobshop/ta41.txt"),
    ("jobshop", "fjsp/dpp13a.fjs"),
    ("nowait", "nowait/la31.txt"),
    ("project", "j120/j12011_3.sm"),
    ("project", "mmlib100/J10045_1.mm"),
    ("levelling", "project/j12011_1.sm"),
    ("parallel", "wtsds/wt_sds_41.instance"),
    ("agv", "agv/ex74"),
    ("maintenance", "maintenance/hungary-43"),
    ("maintenance", "maintenance/fleet-150"),
    ("assembly", "assembly/plant-6"),
]
"""Public instances wherever a problem has any."""

FURTHER = [
    *(("jobshop", f"factories/factory-{jobs}") for jobs in (12, 30, 60, 150)),
    ("nowait", "nowait/ta71.txt"),
    ("project", "rg300/RG300_121.rcp"),
    ("project", "project/network-2000"),
    ("levelling", "project/network-266"),
    ("parallel", "parallel/et-60"),
    ("parallel", "parallel/et-200"),
    ("agv", "agv/fms-20"),
    ("agv", "agv/fms-100"),
    ("maintenance", "maintenance/fleet-600-daily"),
    ("assembly", "assembly/plant-30"),
]
"""These run only if a pattern selects them."""
