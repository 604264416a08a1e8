// The metadata keys of @nestjs/swagger, which an app may not have.

export const API_PARAMETERS = 'swagger/apiParameters';
export const API_HEADERS = 'swagger/apiHeaders';
export const API_CONSUMES = 'swagger/apiConsumes';
export const API_RESPONSE = 'swagger/apiResponse';
export const API_EXTRA_MODELS = 'swagger/apiExtraModels';
export const API_SCHEMA = 'swagger/apiSchema';
export const API_PROPERTY = 'swagger/apiModelProperties';

/** The static method in which Swagger's compiler plugin leaves what it read from a class. */
export const PLUGIN_METADATA = '_OPENAPI_METADATA_FACTORY';
