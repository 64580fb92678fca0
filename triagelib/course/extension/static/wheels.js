// The site may be served from any path, and Pyodide needs its wheels' whole addresses.

export function locateWheels(config) {
  const settings = JSON.parse(config.getOption('litePluginSettings'));
  const options = settings['@jupyterlite/pyodide-kernel-extension:kernel'].loadPyodideOptions;
  const locate = (name) => (name.endsWith('.whl') ? new URL(name, config.getBaseUrl()).href : name);
  options.packages = options.packages.map(locate);
  config.setOption('litePluginSettings', JSON.stringify(settings));
}
