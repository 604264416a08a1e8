// The metadata keys of @nestjs/swagger, which an app may not have.

export {
  API_EXTRA_MODELS,
  API_PROPERTY,
  API_PROPERTY_NAMES,
  PLUGIN_METADATA,
} from '../../host/derived-class.js';

export const API_PARAMETERS = 'swagger/apiParameters';
export const API_OPERATION = 'swagger/apiOperation';
export const API_HEADERS = 'swagger/apiHeaders';
export const API_CONSUMES = 'swagger/apiConsumes';
export const API_RESPONSE = 'swagger/apiResponse';
export const API_EXTENSION = 'swagger/apiExtension';
export const API_SCHEMA = 'swagger/apiSchema';
