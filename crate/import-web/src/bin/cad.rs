//! The reader of DXF and DWG.

muster_import_web::module_for!(muster_import::read::cad);
