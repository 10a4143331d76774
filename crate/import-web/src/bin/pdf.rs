//! The reader of PDF.

muster_import_web::module_for!(muster_import::read::pdf);
