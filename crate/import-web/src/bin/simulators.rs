//! The reader of WKT, JuPedSim projects and FDS.

muster_import_web::module_for!(muster_import::read::simulators);
