//! The reader of IFC.

muster_import_web::module_for!(muster_import::read::ifc);
